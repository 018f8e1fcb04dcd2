import { expect, test } from "vitest";
import { neighboursOf } from "../../../core/graph/adjacency.js";
import { coreSize } from "../../../core/graph/ordering.js";
import {
  colourGreedily,
  reduceByColours,
  reduceByCore,
  reduceByTriangles,
  reduceGraph,
} from "../../../core/graph/reduce.js";
import { cliqueNumber, neighbourSets } from "../../support/brute-force.js";
import {
  completeGraph,
  disjointUnion,
  edgesOf,
  forGraphs,
  graphWhere,
  range,
  smallGraphs,
} from "../../support/graphs.js";
import { cliquesAbove, ordered } from "../kernel/support.js";

test.for(Object.entries({ reduceByCore, reduceByTriangles, reduceByColours, reduceGraph }))(
  "%s keeps exactly the cliques above the level, in a well-formed graph",
  ([, reduce]) => {
    forGraphs(smallGraphs(22), 200, (input, { below }) => {
      const graph = ordered(input);
      const level = below(cliqueNumber(graph) + 2);
      const reduced = reduce(graph, level);
      const cliques = cliquesAbove(graph, level);
      expect(cliquesAbove(reduced, level).sort()).toEqual(cliques.sort());
      expect(cliques.flat().filter((v) => v >= coreSize(reduced, level))).toEqual([]);
      expect(edgesOf(reduced)).toHaveLength(reduced.edges);
      for (const v of range(graph.vertices)) {
        const kept = neighboursOf(graph, v).filter((u) => neighbourSets(reduced)[u].has(v));
        expect([...neighboursOf(reduced, v)]).toEqual([...kept]);
        expect(reduced.innerDegree[v]).toBe(kept.filter((u) => u < v).length);
      }
    });
  },
);

test("the core reduction keeps just the core's edges, and the triangle reduction just those in enough triangles", () => {
  forGraphs(smallGraphs(22), 200, (input, { below }) => {
    const graph = ordered(input);
    const level = below(graph.degeneracy + 2);
    const sets = neighbourSets(graph);
    const edges = edgesOf(graph);
    expect(edgesOf(reduceByCore(graph, level))).toEqual(edges.filter(([, v]) => v < coreSize(graph, level)));
    expect(edgesOf(reduceByTriangles(graph, level))).toEqual(
      edges.filter(([u, v]) => [...sets[u]].filter((w) => sets[v].has(w)).length >= level - 1),
    );
  });
});

test("the greedy colouring gives neighbours different colours", () => {
  forGraphs(smallGraphs(40), 100, (input) => {
    const graph = ordered(input);
    const colours = colourGreedily(graph, graph.vertices);
    expect(edgesOf(graph).filter(([u, v]) => colours[u] === colours[v])).toEqual([]);
  });
});

test("colours remove a dense three-part graph that cores and triangles leave", () => {
  const graph = ordered(
    disjointUnion(
      graphWhere(15, (u, v) => u % 3 !== v % 3),
      completeGraph(4),
    ),
  );
  expect(reduceByTriangles(reduceByCore(graph, 3), 3).edges).toBe(graph.edges);
  expect(reduceByColours(graph, 3).edges).toBe(6);
  expect(reduceGraph(graph, 3).edges).toBe(6);
});
