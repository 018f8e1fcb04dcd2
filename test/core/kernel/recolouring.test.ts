import { expect, test } from "vitest";
import { cliqueNumber, neighbourSets, type PlainGraph } from "../../support/brute-force.js";
import { randomGraph, range } from "../../support/graphs.js";
import { expectCuts, kernelOf, ordered, sweep } from "./support.js";

/** The largest clique among some vertices of a nearly complete graph, by branching on the missing edges. */
function largestAmong(graph: PlainGraph, vertices: number[]): number {
  const sets = neighbourSets(graph);
  const apart = sets.map((set, v) => vertices.filter((u) => u !== v && !set.has(u)));
  const largest = (left: number[]): number => {
    if (left.length === 0) return 0;
    const here = new Set(left);
    const missing = left.map((v) => apart[v].filter((u) => here.has(u)).length);
    const taking = (v: number) => 1 + largest(left.filter((u) => sets[v].has(u)));
    const sure = left.find((_, i) => missing[i] <= 1);
    if (sure !== undefined) return taking(sure);
    const v = left[missing.indexOf(Math.max(...missing))];
    return Math.max(taking(v), largest(left.filter((u) => u !== v)));
  };
  return largest(vertices);
}

test("branching on the missing edges agrees with the plain search", () => {
  for (const graph of range(20).map((seed) => randomGraph(24, 0.85, seed)))
    expect(largestAmong(graph, range(24))).toBe(cliqueNumber(graph));
});

// The search recolours only where a clique needs 25 colour classes or more.
test.for([
  [64, 0.93, 60],
  [90, 0.955, 40],
  [150, 0.983, 12],
  [280, 0.994, 3],
])("recolouring hides no clique among %i vertices of density %f", ([vertices, density, graphs]) => {
  for (const seed of range(graphs)) {
    const graph = ordered(randomGraph(vertices, density, seed));
    const kernel = kernelOf(graph);
    for (const anchor of range(vertices).slice(-4)) {
      const inner = [...neighbourSets(graph)[anchor]].filter((v) => v < anchor);
      const level = largestAmong(graph, inner);
      const search = (above: number) =>
        sweep(kernel, { goal: "integer", level: above, shard: { first: anchor, stride: vertices } });
      expect(level).toBeGreaterThan(20);
      expect(search(level + 1)).toMatchObject({ finished: true, clear: true });
      expect(expectCuts(graph, search(level).cliques)).toHaveLength(1);
    }
  }
});
