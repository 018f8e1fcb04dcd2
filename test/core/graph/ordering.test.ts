import { expect, test } from "vitest";
import { neighboursOf } from "../../../core/graph/adjacency.js";
import { adjacencyOf, coreSize, innerOf } from "../../../core/graph/ordered.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { neighbourSets } from "../../support/brute-force.js";
import { disjointUnion, edgesOf, forGraphs, graphOf, randomGraph, range, smallGraphs } from "../../support/graphs.js";

/** As it stands, and as a large graph is ordered, with groups of one or of several components. */
const WAYS = [undefined, { leastGroup: 1 }, { leastGroup: 9 }];

test.for(WAYS)("ordering renumbers the vertices and keeps the edges, in ascending lists (%j)", (way) => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph, original, rank } = orderGraph(input, way);
    const both = adjacencyOf(graph);
    expect([graph.vertices, graph.edges]).toEqual([input.vertices, input.edges]);
    expect(Array.from(original, (v) => rank[v])).toEqual(range(input.vertices));
    for (const v of range(graph.vertices)) {
      const expected = neighboursOf(input, original[v]).map((u) => rank[u]);
      expect([...neighboursOf(both, v)]).toEqual([...expected.sort()]);
      expect([...innerOf(graph, v)]).toEqual([...expected.filter((u) => u < v)]);
      expect(graph.degrees[v]).toBe(expected.length);
    }
  });
});

test("each vertex has the least degree among those up to it", () => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph } = orderGraph(input);
    const both = adjacencyOf(graph);
    const least = (last: number) =>
      Math.min(...range(last + 1).map((v) => neighboursOf(both, v).filter((u) => u <= last).length));
    expect(range(graph.vertices).map((v) => innerOf(graph, v).length)).toEqual(range(graph.vertices).map(least));
  });
});

test("regrouping keeps each component together within a core", () => {
  const parts = range(4).map((seed) => randomGraph(30, 0.4, seed));
  const mixed = (part: number, v: number) => 4 * v + part;
  const edges = parts.flatMap((each, part) => edgesOf(each).map(([u, v]) => [mixed(part, u), mixed(part, v)] as const));
  const { graph, original } = orderGraph(graphOf(120, edges), { leastGroup: 1 });
  for (const level of range(graph.degeneracy + 1)) {
    const shell = Array.from(original.subarray(coreSize(graph, level + 1), coreSize(graph, level)), (u) => u % 4);
    expect(shell.filter((part, i) => part !== shell[i - 1])).toEqual([...new Set(shell)]);
  }
});

test.for(WAYS)("every core is a prefix of the order, and the last one gives the degeneracy (%j)", (way) => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph } = orderGraph(disjointUnion(input, randomGraph(12, 0.4, input.edges)), way);
    const sets = neighbourSets(graph);
    let core = range(graph.vertices);
    for (const level of range(graph.degeneracy + 3)) {
      for (let before = Infinity; core.length < before; ) {
        before = core.length;
        core = core.filter((v, _, all) => all.filter((u) => sets[v].has(u)).length >= level);
      }
      expect(range(coreSize(graph, level))).toEqual(core);
      expect(core.length > 0).toBe(graph.vertices > 0 && level <= graph.degeneracy);
    }
  });
});
