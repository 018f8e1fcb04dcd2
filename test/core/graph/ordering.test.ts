import { expect, test } from "vitest";
import { neighboursOf } from "../../../core/graph/adjacency.js";
import { coreSize, innerOf } from "../../../core/graph/ordered.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { inputOf } from "../../../core/graph/unordering.js";
import { PARAMETERS } from "../../../core/parameters.js";
import { atOnce } from "../../../core/stages.js";
import { neighbourSets } from "../../support/brute-force.js";
import { disjointUnion, forGraphs, randomGraph, range, smallGraphs } from "../../support/graphs.js";
import { bothEndsOf } from "../kernel/support.js";

/** As it stands, and as a large graph is ordered. */
const WAYS = [2 ** 18, 0];
const orderedFrom = (input, shellsFrom: number) => orderGraph(input, { ...PARAMETERS, ordering: { shellsFrom } });

test.for(WAYS)("ordering renumbers the vertices and keeps the edges, in ascending lists (%j)", (way) => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph, original, rank } = orderedFrom(input, way);
    const both = bothEndsOf(graph);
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
    const both = bothEndsOf(graph);
    const least = (last: number) =>
      Math.min(...range(last + 1).map((v) => neighboursOf(both, v).filter((u) => u <= last).length));
    expect(range(graph.vertices).map((v) => innerOf(graph, v).length)).toEqual(range(graph.vertices).map(least));
  });
});

test.for(WAYS)("the input can be made again from its ordering (%j)", (way) => {
  forGraphs(smallGraphs(40), 100, ({ vertices, edges, offsets, neighbours }) => {
    const input = { vertices, edges, offsets, neighbours };
    expect(atOnce(inputOf(orderedFrom(input, way)))).toEqual(input);
  });
});

test.for(WAYS)("every core is a prefix of the order, and the last one gives the degeneracy (%j)", (way) => {
  forGraphs(smallGraphs(40), 200, (input) => {
    const { graph } = orderedFrom(disjointUnion(input, randomGraph(12, 0.4, input.edges)), way);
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
