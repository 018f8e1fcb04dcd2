import { expect, test } from "vitest";
import { neighboursOf } from "../../src/graph/adjacency.js";
import { coreSize, orderGraph } from "../../src/graph/ordering.js";
import { neighbourSets } from "../support/brute-force.js";
import { forGraphs, range, smallGraphs } from "../support/graphs.js";

test("ordering renumbers the vertices and keeps the edges, in ascending lists", () => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph, original, rank } = orderGraph(input);
    expect([graph.vertices, graph.edges]).toEqual([input.vertices, input.edges]);
    expect(Array.from(original, (v) => rank[v])).toEqual(range(input.vertices));
    for (const v of range(graph.vertices)) {
      const expected = neighboursOf(input, original[v]).map((u) => rank[u]);
      expect([...neighboursOf(graph, v)]).toEqual([...expected.sort()]);
      expect(graph.innerDegree[v]).toBe(expected.filter((u) => u < v).length);
    }
  });
});

test("each vertex has the least degree among those up to it", () => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph } = orderGraph(input);
    const least = (last: number) =>
      Math.min(...range(last + 1).map((v) => neighboursOf(graph, v).filter((u) => u <= last).length));
    expect([...graph.innerDegree]).toEqual(range(graph.vertices).map(least));
  });
});

test("every core is a prefix of the order, and the last one gives the degeneracy", () => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph } = orderGraph(input);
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
