import fc from "fast-check";
import { expect, test } from "vitest";
import { readGraph, solve, verify } from "../../../app/index.js";
import { linesOf, newPath } from "../../core/certificate/files.js";
import { range, seeded } from "../../support/graphs.js";
import { edgesOf, namesOf, read, refusal, saved } from "./support.js";

const CALLS = `from,to,type,date,minutes
a,b,call,2020-01-30,5
b,a,call,2020-01-31 09:00,7
a,c,text,2020-02-01,1
b,c,call,2020-02-02,20
c,d,Call,2020-02-03,
`;

const pairsOf = (count: number) => range(count).flatMap((u) => range(count).flatMap((v) => (u < v ? [[u, v]] : [])));

test("a projection links those who share enough events, from a list and from a matrix alike", async () => {
  const attendance = fc.array(fc.array(fc.boolean(), { minLength: 5, maxLength: 5 }), { minLength: 3, maxLength: 8 });
  const property = fc.asyncProperty(attendance, fc.integer({ min: 1, max: 3 }), async (went, minWeight) => {
    fc.pre(went.flat().some(Boolean));
    const shared = ([u, v]: number[]) => range(5).filter((event) => went[u][event] && went[v][event]).length;
    const expected = pairsOf(went.length)
      .filter((pair) => shared(pair) >= minWeight)
      .map((pair) => pair.join("-"));
    // Events are numbered as people are, and each row comes twice.
    const rows = went.flatMap((events, v) => events.flatMap((was, event) => (was ? [`${v},${event}\n`] : [])));
    const list = `person,event\n${rows.join("")}${rows.join("")}`;
    const matrix = `,E1,E2,E3,E4,E5\n${went.map((events, v) => `${v},${events.map(Number)}\n`).join("")}`;
    for (const text of [list, matrix])
      expect(edgesOf(await read(text, "g.csv", { project: true, minWeight }))).toEqual(expected);
  });
  await fc.assert(property, seeded(25));
});

test("a projection past the limit on edges is refused, with its largest event", async () => {
  const rows = range(70_000).map((v) => `${v},festival\n`);
  const message = await refusal(read(`person,event\n1,lunch\n2,lunch\n${rows.join("")}`, "g.csv", { project: true }));
  expect(message).toMatch(/limit.*"festival".*70,000|"festival".*70,000.*limit/s);
});

test.each([
  [{ where: "type=call" }, ["a-b", "b-c"]],
  [{ where: ["type!=text", "date>=2020-01-31"] }, ["a-b", "b-c", "c-d"]],
  [{ where: "date<=2020-01-31" }, ["a-b"]],
  [{ where: "minutes>6" }, ["a-b", "b-c"]],
  [{ minWeight: 2 }, ["a-b"]],
  [{ minWeight: 12, weightColumn: "minutes" }, ["a-b", "b-c"]],
  [{ minWeight: 13, weightColumn: "minutes", where: "type=call" }, ["b-c"]],
])("%j keeps %j", async (options, edges) => {
  expect(edgesOf(await read(CALLS, "calls.csv", options))).toEqual(edges);
});

test.each([
  [{ where: "kind=call" }, /asks for "kind", but the columns are/],
  [{ where: "type=fax" }, /no row that meets --where.*"call", "text"/],
  [{ where: "date>31/01/2020" }, /line 2: --where cannot tell/],
  [{ where: "type" }, /needs a column/],
  [{ weightColumn: "minutes" }, /needs that too/],
  [{ minWeight: 1, weightColumn: "type" }, /line 2: the weight "call"/],
])("%j is refused with its cause", async (options, cause) => {
  expect(await refusal(read(CALLS, "calls.csv", options))).toMatch(cause);
});

test("a filter on a format without columns is refused", async () => {
  expect(await refusal(read("p edge 2 1\ne 1 2\n", "g.clq", { where: "a=b" }))).toMatch(/--where/);
});

test("a value that differs from the condition only in case earns a warning", async () => {
  expect((await read(CALLS, "calls.csv", { where: "type=call" })).source.warnings).toEqual([
    expect.stringContaining('"Call"'),
  ]);
});

test("the result and the certificate state the filters, and verify names them when they are missing", async () => {
  const [path, certificate] = [saved(CALLS, "calls.csv"), newPath()];
  const filters = { where: "date>=2020-01-31", minWeight: 1 };
  const result = await solve(path, { ...filters, budget: 1, certificate, workers: 1 });
  expect(result.filters).toEqual(["--where 'date>=2020-01-31'", "--min-weight 1"]);
  expect(linesOf(certificate)[0].filters).toEqual(result.filters);
  expect((await verify(path, certificate, filters)).valid).toBe(true);
  const other = await verify(path, certificate, { where: "type=text" });
  expect(other.reason).toContain("--where 'date>=2020-01-31'");
});

test("a table of nodes gives names and other columns, and results carry the names of their labels", async () => {
  const nodes = saved("town;Id;Name\nYork;b;Bo\nHull;a;Åsa\nLeeds;zz;Nobody\n", "people.csv");
  const graph = await readGraph(saved(CALLS, "calls.csv"), { nodes });
  expect(namesOf(graph)).toEqual(["Åsa", "Bo", undefined, undefined]);
  expect([graph.names.get("b"), graph.attributes.get("town").get(0)]).toEqual(["Bo", "Hull"]);
  const result = await solve(graph, { budget: 1, protect: ["a", "c"], workers: 1 });
  expect([result.policy, result.names]).toEqual([["b"], { b: "Bo" }]);
});

test("columns that are chosen in reverse keep one direction for --mutual", async () => {
  const rows = range(9)
    .map((v) => `v${v},v${v + 1}\n`)
    .join("");
  expect(edgesOf(await read(`a,b\n${rows}${rows}v1,v0\n`, "g.csv", { columns: "b,a", mutual: true }))).toEqual([
    "v0-v1",
  ]);
});

test("a projection takes the column of events, or asks for it", async () => {
  const rows = "a,boss,m1\nb,clerk,m1\nc,clerk,m2\n";
  expect(edgesOf(await read(`person,role,meeting\n${rows}`, "g.csv", { project: true }))).toEqual(["a-b"]);
  const unclear = read(`person,role,venue\n${rows}`, "g.csv", { project: true, header: true });
  expect(await refusal(unclear)).toMatch(/the people and their events.*--columns/);
});

test("a matrix's column of sums is no event, whatever it is called", async () => {
  const text = ",E1,E2,E3,attended\na,1,1,0,2\nb,0,1,0,1\nc,0,0,1,1\n";
  expect(edgesOf(await read(text, "g.csv", { project: true }))).toEqual(["a-b"]);
});

test("doubts about the columns and the weights are warnings", async () => {
  const warningsOf = async (text: string, options = {}) => (await read(text, "g.txt", options)).source.warnings.join();
  const spells = range(60).map((i) => `${1000 + i} ${1001 + i} ${i % 9} ${(i * i + 1) % 11}\n`);
  expect(await warningsOf(spells.join(""))).toContain("may also be columns 3 and 4");
  expect(await warningsOf(CALLS, { minWeight: 2 })).toContain("pass --weight-column");
});

test("a table of nodes goes by its ids, though other numbers are labels too", async () => {
  const edges = "1 2\n2 3\n3 1\n";
  const nodes = saved("rank,id,name\n3,1,Al\n1,2,Bo\n2,9,Cy\n", "nodes.csv");
  expect(namesOf(await read(edges, "g.txt", { nodes }))).toEqual(["Al", "Bo", undefined]);
  const tied = saved("rank,boat,name\n3,1,Al\n1,2,Bo\n", "tied.csv");
  expect(await refusal(read(edges, "g.txt", { nodes: tied }))).toContain("--nodes-column");
});

test("a table of vertices' costs is not taken for protected edges", async () => {
  const options = { budget: 1, edges: true, protect: saved("id,cost\n1,2\n", "costs.csv") };
  expect(await refusal(solve(saved("1 2\n2 3\n3 1\n", "g.txt"), options))).toMatch(/not clear which columns/);
});
