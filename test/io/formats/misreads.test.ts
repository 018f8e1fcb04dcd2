import { expect, test } from "vitest";
import { solve } from "../../../app/index.js";
import { range } from "../../support/graphs.js";
import { edgesOf, read, refusal, saved } from "./support.js";

const PAIRS = range(6).flatMap((u) => range(u).map((v) => [u + 101, v + 101]));
const rows = (write: (u: number, v: number, i: number) => string) =>
  `${PAIRS.map(([u, v], i) => write(u, v, i)).join("\n")}\n`;

test.each([
  ["times", rows((u, v, i) => `${1_600_000_000 + 20 * (i >> 1)} ${u} ${v}`)],
  ["row numbers", rows((u, v, i) => `${i},${u},${v}`)],
  ["layers", rows((u, v, i) => `${1 + (i % 2)}\t${u}\t${v}\t1`)],
])("a first column of %s is not taken for vertices, and the refusal shows the rows", async (_, text) => {
  expect(await refusal(read(text))).toMatch(/columns 2 and 3 have more.*--columns.*line 1: "\d+" \| "102" \| "101"/s);
  expect((await read(text, "graph.txt", { columns: "2,3" })).edges).toBe(15);
});

test("a graph with two sides earns a warning, which the result carries", async () => {
  const path = saved("source,target\nann,fair\nbo,fair\nbo,ball\ncy,ball\n", "g.csv");
  expect((await solve(path, { budget: 1, workers: 1 })).warnings).toEqual([
    expect.stringMatching(/two sides.*--project/),
  ]);
});

test.each([
  ["g.lgl", "# a\nb 1\nc 1\n# b\nc 1\n", /LGL file, which cannot be read/],
  ["g.tgf", "1 a\n2 b\n#\n1 2\n", /TGF.*cannot be read/],
  ["g.txt", "(0, 0) (0, 1)\n(0, 0) (1, 0)\n", /piece of .* a pair in brackets/],
])("%s is refused for what it is", async (name, text, cause) => {
  expect(await refusal(read(text, name, { columns: name === "g.txt" ? "1,2" : undefined }))).toMatch(cause);
});

test("R's row names do not shift the columns", async () => {
  expect(edgesOf(await read('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n'))).toEqual(["a-b", "b-c"]);
});

test("stored zeros in Matrix Market are told of", async () => {
  const { source } = await read("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0\n2 3 1.5\n", "g.mtx");
  expect(source.notes.join()).toMatch(/zero|of 0/);
});

test("GML as NetworkX saves it earns a warning that the ids are not its nodes", async () => {
  const nodes = ["5", "0"].map((label, id) => `  node [\n    id ${id}\n    label "${label}"\n  ]\n`).join("");
  const { source } = await read(`graph [\n${nodes}  edge [\n    source 0\n    target 1\n  ]\n]\n`, "g.gml");
  expect(source.warnings).toEqual([expect.stringContaining("NetworkX")]);
});

test("strangers in a table of costs are refused, or skipped if a flag says so", async () => {
  const options = { budget: 1, workers: 1, costs: saved("id,cost\na,2\nzz,3\nB,9\n", "costs.csv") };
  const graph = await read("from,to\na,b\n", "g.csv");
  expect(await refusal(solve(graph, options))).toMatch(/line 3: .*"zz".*--ignore-unknown/);
  expect(await solve(graph, { ...options, ignoreUnknown: true })).toMatchObject({
    policy: ["b"],
    warnings: [expect.stringContaining('It has "b"')],
  });
  expect(await refusal(solve(graph, { budget: 1, workers: 1, protect: "a" }))).toBe(
    "--protect wants a file, and a is a vertex. Put it in one.",
  );
});
