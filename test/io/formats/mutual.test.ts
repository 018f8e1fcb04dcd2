import fc from "fast-check";
import { expect, test } from "vitest";
import { atOnce } from "../../../core/stages.js";
import { GraphBuilder, graphFromEdges } from "../../../io/builder.js";
import { edgesOf, read } from "./support.js";

test("the mutual graph has every vertex, and the pairs that are listed both ways or as undirected", () => {
  const links = fc.array(fc.tuple(fc.nat(7), fc.nat(7), fc.boolean()), { maxLength: 40 });
  const property = fc.property(links, (rows) => {
    const builder = new GraphBuilder(true);
    for (const [a, b, isUndirected] of rows) {
      builder.addIds(a, b);
      if (isUndirected) builder.addReverse(a, b);
    }
    const pairs = rows.map(([a, b]) => [a, b] as const);
    const kept = pairs.filter(([a, b], i) => rows[i][2] || pairs.some(([c, d]) => c === b && d === a));
    const graph = atOnce(builder.building());
    expect(graph.sha256).toBe(graphFromEdges(kept, pairs.flat()).sha256);
    const { loops, repeats } = graphFromEdges(pairs).source;
    expect(graph.source).toMatchObject({ loops, repeats });
  });
  fc.assert(property, { seed: 7 });
});

const xml = (attribute: string) =>
  `<edge source="1" target="2"/><edge source="2" target="1"/><edge source="2" target="3"/><edge source="3" target="4" ${attribute}/>`;
const gml = (a: number, b: number, more = "") => `edge [ source ${a} target ${b} ${more} ]`;

test.each([
  ["an edge list", "1 2\n2 1\n2 3\n3 4\n4 3\n3 4\n"],
  ["Gephi's table", "Source,Target,Type\n1,2,Directed\n2,1,Directed\n2,3,Directed\n3,4,Undirected\n"],
  ["a matrix", ",1,2,3,4\n1,0,1,0,0\n2,1,0,1,0\n3,0,0,0,1\n4,0,0,1,0\n"],
  ["Matrix Market", "%%MatrixMarket matrix coordinate pattern general\n4 4 5\n1 2\n2 1\n2 3\n3 4\n4 3\n"],
  ["DIMACS arcs", "p sp 4 4\na 1 2 9\na 2 1 9\na 2 3 9\ne 3 4\n"],
  ["Pajek", "*Vertices 4\n*Edges\n3 4\n*Arcs\n1 2\n2 1\n2 3\n"],
  ["GraphML", `<graphml><graph edgedefault="directed">${xml('directed="false"')}</graph></graphml>`],
  ["GEXF", `<gexf><graph defaultedgetype="directed">${xml('type="mutual"')}</graph></gexf>`],
  ["GML that is directed", `graph [ ${gml(1, 2)} ${gml(2, 1)} ${gml(2, 3)} ${gml(3, 4, "directed 0")} directed 1 ]`],
  ["GML with one directed edge", `graph [ ${gml(1, 2)} ${gml(2, 3, "directed 1")} ${gml(3, 4)} ]`],
  ["JSON", '{"links": [[1, 2], [2, 1], [2, 3], [3, 4], [4, 3]], "directed": true}'],
])("%s loses its one-way pair with --mutual, and only then", async (_, content) => {
  const graph = await read(content, "graph", { mutual: true });
  expect(edgesOf(graph)).toEqual(["1-2", "3-4"]);
  expect(graph.source.notes).toContain("Kept 2 pairs linked in both directions and dropped 1 linked in one.");
  expect(edgesOf(await read(content))).toEqual(["1-2", "2-3", "3-4"]);
});

test.each([
  ["DIMACS", "p edge 2 1\ne 1 2\n"],
  ["symmetric Matrix Market", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"],
  ["KONECT", "% sym unweighted\n1 2\n"],
  ["SNAP", "# Undirected graph: x.txt\n1\t2\n"],
  ["JSON", '{"links": [[1, 2]], "directed": false}'],
])("%s, which says that it is undirected, keeps every edge with --mutual", async (_, content) => {
  const graph = await read(content, "graph", { mutual: true });
  expect([edgesOf(graph), graph.source.notes]).toEqual([["1-2"], [expect.stringMatching(/is undirected/)]]);
});

test("a note counts the edges whose direction is ignored", async () => {
  const { source } = await read("*Vertices 4\n*Edges\n3 4\n*Arcs\n1 2\n2 3 0.5\n");
  expect(source.notes.join(" ")).toMatch(/Weights.*ignored.*direction of 2 edges.*--mutual/);
});

test("a note says why --mutual may have left nothing", async () => {
  expect((await read("1 2\n2 3\n", "graph", { mutual: true })).source.notes.at(-1)).toMatch(/leave out --mutual/);
});
