import { expect, test } from "vitest";
import { coreSize } from "../../../core/graph/ordered.js";
import { surroundingsOf } from "../../../core/graph/surroundings.js";
import { type Window, Windows } from "../../../core/graph/windows.js";
import { CountingMeter } from "../../../core/meter.js";
import { isClique, maximalCliques, neighbourSets } from "../../support/brute-force.js";
import { edgesOf, forGraphs, range, smallGraphs } from "../../support/graphs.js";
import { withZonesBy } from "../../support/zones.js";
import { ordered } from "../kernel/support.js";

function holds({ graph, vertices }: Window, clique: readonly number[]): boolean {
  return isClique(
    graph,
    clique.map((v) => vertices.indexOf(v)),
  );
}

function expectSubgraph({ graph, vertices }: Window, whole): void {
  const sets = neighbourSets(whole);
  expect([...vertices]).toEqual([...new Set(vertices)].sort((a, b) => a - b));
  expect(edgesOf(graph).filter(([u, v]) => !sets[vertices[u]].has(vertices[v]))).toEqual([]);
}

test("every clique above the level that a policy leaves lies in a window of its anchor's zone", () => {
  let withGuests = 0;
  forGraphs(smallGraphs(26), 400, (input, { below }) => {
    const zones = 1 + below(4);
    const graph = withZonesBy(ordered(input), zones, () => below(zones));
    const windows = new Windows(graph, graph.zoning, below(2) ? Infinity : 1 + below(40), new CountingMeter());
    // One cutter serves many requests, and none may leave a trace.
    for (const _ of range(3)) {
      const level = below(graph.degeneracy + 2);
      const policy = range(graph.vertices).filter(() => below(6) === 0);
      const cut = windows.without(policy, () => range(zones).map((zone) => [...windows.covering(zone, level)]));
      for (const clique of maximalCliques(graph, policy).filter(({ length }) => length > level)) {
        expect(cut[graph.zoning.zoneOf[Math.max(...clique)]].some((window) => holds(window, clique))).toBe(true);
      }
      const own = cut.flat().flatMap(({ vertices, guests }) => [...vertices].filter((_, v) => !guests.includes(v)));
      expect(own.sort((a, b) => a - b)).toEqual(range(coreSize(graph, level)).filter((v) => !policy.includes(v)));
      for (const window of cut.flat()) {
        expectSubgraph(window, graph);
        expect(policy.filter((v) => window.vertices.includes(v))).toEqual([]);
        withGuests += Number(window.guests.length > 0);
      }
    }
  });
  expect(withGuests).toBeGreaterThan(100);
});

test("a zone's own window has all the edges among its vertices", () => {
  forGraphs(smallGraphs(26), 100, (input, { below }) => {
    const graph = withZonesBy(ordered(input), 2, () => below(2));
    const level = below(graph.degeneracy + 2);
    const window = new Windows(graph, graph.zoning, Infinity, new CountingMeter()).within(1, level);
    const isInside = (v: number) => v < coreSize(graph, level) && graph.zoning.zoneOf[v] === 1;
    expectSubgraph(window, graph);
    expect(window.graph.edges).toBe(edgesOf(graph).filter((edge) => edge.every(isInside)).length);
  });
});

test("the surroundings of some removed vertices have every large clique that giving them back would make", () => {
  forGraphs(smallGraphs(22), 200, (input, { below }) => {
    const graph = ordered(input);
    const level = below(graph.degeneracy + 2);
    const policy = range(graph.vertices).filter(() => below(3) === 0);
    const centres = policy.filter(() => below(2) === 0);
    const window = surroundingsOf(graph, centres, policy, level);
    const others = policy.filter((v) => !centres.includes(v));
    const made = maximalCliques(graph, others).filter(
      (each) => each.length > level && each.some((v) => centres.includes(v)),
    );
    expectSubgraph(window, graph);
    expect(made.filter((clique) => !holds(window, clique))).toEqual([]);
    expect(others.filter((v) => window.vertices.includes(v))).toEqual([]);
  });
});
