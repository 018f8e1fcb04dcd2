import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { neighboursOf } from "../../core/graph/adjacency.js";
import { type Graph, summarise } from "../../core/graph/graph.js";
import { atOnce } from "../../core/stages.js";
import { GraphBuilder, graphFromEdges } from "../../io/builder.js";

const label = fc.oneof(
  fc.nat(12).map(String),
  fc.nat(2 ** 31 - 1).map(String),
  fc.constantFrom("007", "-1", "2147483648", "4294967295", "4294967296", "", "__proto__", "é", "\uff5e", "😀"),
  fc.string({ unit: fc.constantFrom("a", "b", "é"), maxLength: 6 }),
);
const edgeLists = fc.array(fc.tuple(label, label), { maxLength: 150, size: "max" });

function labelsOf(graph: Graph): string[] {
  return Array.from({ length: graph.vertices }, (_, v) => graph.labels.get(v));
}

function expectEdges(graph: Graph, edges: readonly (readonly [string, string])[]): void {
  const lists = Array.from({ length: graph.vertices }, () => new Set<number>());
  for (const ends of edges) {
    const [u, v] = ends.map((end) => graph.labels.indexOf(end));
    if (u === v) continue;
    lists[u].add(v);
    lists[v].add(u);
  }
  const expected = lists.map((list) => [...list].sort((a, b) => a - b).join());
  expect(lists.map((_, v) => neighboursOf(graph, v).join())).toEqual(expected);
  expect(graph.neighbours.length).toBe(2 * graph.edges);
  expect(graph.source.loops).toBe(edges.filter(([a, b]) => a === b).length);
  expect(graph.edges + graph.source.loops + graph.source.repeats).toBe(edges.length);
}

test("numbers below 2^32 come first by value, and other labels follow by code point", () => {
  const order = ["0", "7", "10", "2147483648", "4294967295", "-1", "007", "4294967296", "a", "\uff5e", "😀"];
  const graph = graphFromEdges([], order.toReversed());
  expect(labelsOf(graph)).toEqual(order);
  expect([...graph.labels.numbers]).toEqual([0, 7, 10, 2147483648, 4294967295]);
  expect(["8", "07", "b"].map((absent) => graph.labels.indexOf(absent))).toEqual([-1, -1, -1]);
  expect(graph.source.loops).toBe(0);
});

test("each vertex lists its distinct neighbours in ascending order", () => {
  fc.assert(
    fc.property(edgeLists, (edges) => {
      const graph = graphFromEdges(edges);
      expect(labelsOf(graph).sort()).toEqual([...new Set(edges.flat())].sort());
      expectEdges(graph, edges);
    }),
    { seed: 1 },
  );
});

test.each(["sorted", "shuffled"])("a %s graph that spans many chunks and bands keeps every edge", (order) => {
  const pairs = fc.sample(fc.noBias(fc.tuple(fc.nat(3000), fc.nat(3000))), { seed: 2, numRuns: 40_000 });
  const ends = pairs.map(([a, b]) => [Math.min(a, b), Math.max(a, b)]);
  if (order === "sorted") ends.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const edges = ends.map(([a, b]) => [String(a), String(b)] as const);
  expectEdges(graphFromEdges(edges), edges);
});

test.for([
  ["from 0", 0, 1],
  ["from 5", 5, 1],
  ["with gaps", 3, 7],
  ["far apart", 1, 50_000],
] as const)("ids %s, more than a block of them and beside a text, keep their edges", ([, first, stride]) => {
  const ids = Array.from({ length: 20_000 }, (_, i) => String(first + i * stride));
  const edges = ids.map((id, i) => [id, i % 1000 === 0 ? "hub" : ids[(i * 7919) % ids.length]] as const).reverse();
  const graph = graphFromEdges(edges);
  expect(labelsOf(graph)).toEqual([...ids, "hub"]);
  expectEdges(graph, edges);
});

test("the hash ignores order, direction and repeats", () => {
  fc.assert(
    fc.property(edgeLists, (edges) => {
      const turned = edges.toReversed().map(([a, b]) => [b, a] as const);
      expect(summarise(graphFromEdges([...turned, ...edges]))).toEqual(summarise(graphFromEdges(edges)));
    }),
    { seed: 3, numRuns: 40 },
  );
});

test("the hash is of the bytes that the documentation gives", () => {
  const words = (...values: number[]): Buffer => Buffer.from(values.flatMap((value) => [value, 0, 0, 0]));
  const hash = createHash("sha256").update("clique-interdiction graph 1\n");
  hash.update(words(3, 2, 2, 5, 7, 0, 2)).update("ab");
  hash.update(words(0, 1, 3, 4, 1, 0, 2, 1));
  const graph = graphFromEdges([
    [7, "ab"],
    ["7", 5],
  ]);
  expect(graph.sha256).toBe(hash.digest("hex"));
});

test("a declared range adds isolated vertices and keeps the ids outside it", () => {
  const builder = new GraphBuilder();
  builder.declareRange(1, 3);
  builder.addEdge(0, 2);
  expect(labelsOf(atOnce(builder.building()))).toEqual(["0", "1", "2", "3"]);
});

test("a label that UTF-8 cannot hold is refused rather than merged with another", () => {
  expect(() => graphFromEdges([["\ud800", "\ud801"]])).toThrow(/not valid Unicode/);
});
