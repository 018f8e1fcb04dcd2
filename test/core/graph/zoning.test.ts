import { expect, test } from "vitest";
import { greedyClique } from "../../../core/graph/greedy-clique.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { PARAMETERS } from "../../../core/parameters.js";
import { isClique } from "../../support/brute-force.js";
import {
  cycleGraph,
  disjointUnion,
  forGraphs,
  graphWhere,
  randomGraph,
  range,
  smallGraphs,
} from "../../support/graphs.js";
import { woven } from "../../support/zones.js";
import { ordered } from "../kernel/support.js";

const small = (changes = {}) => ({
  ...PARAMETERS,
  zoning: { ...PARAMETERS.zoning, leastTotal: 0, zoneWeight: 1000, light: 200, attached: 200, ...changes },
});

test.for(range(3))("communities that are joined by one edge in six each get a zone (%d)", (seed) => {
  const [count, size] = [12, 80];
  const { graph, rank } = orderGraph(woven(count, size, 0.7, 5000, seed), small());
  const zones = range(count).map((i) => new Set(range(size).map((u) => graph.zoning.zoneOf[rank[size * i + u]])));
  expect(zones.map(({ size }) => size)).toEqual(range(count).map(() => 1));
  expect(graph.zoning.weights).toHaveLength(count);
});

test("light communities share a zone, and none is split", () => {
  const { graph, rank } = orderGraph(disjointUnion(...range(600).map(() => cycleGraph(3))), small());
  const { zoneOf, weights } = graph.zoning;
  expect(weights).toHaveLength(9);
  expect(range(1800).filter((u) => zoneOf[rank[u]] !== zoneOf[rank[u - (u % 3)]])).toEqual([]);
});

const cutAt = (weight: number) => ({ heaviest: weight });

test("a small graph has no zones, and neither has one whose cliques would nearly all be cut", () => {
  expect(orderGraph(woven(12, 80, 0.7, 0, 1)).graph.zoning).toBeUndefined();
  expect(orderGraph(randomGraph(200, 0.6, 1), small(cutAt(3000))).graph.zoning).toBeUndefined();
});

test("nor has one that is mostly a single community", () => {
  const rest = range(100).map(() => cycleGraph(30));
  expect(orderGraph(disjointUnion(randomGraph(60, 0.7, 1), ...rest), small()).graph.zoning).toBeDefined();
  expect(orderGraph(disjointUnion(randomGraph(300, 0.7, 1), ...rest), small()).graph.zoning).toBeUndefined();
});

test("a chain of overlapping cliques is one community, which is cut where it gets too heavy", () => {
  const chain = graphWhere(1500, (u, v) => v - u < 14);
  expect(orderGraph(chain, small({ mostInOne: 1 })).graph.zoning.weights).toHaveLength(1);
  const { weights } = orderGraph(chain, small(cutAt(3000))).graph.zoning;
  expect(Math.max(...weights)).toBeLessThan(2 * 3000);
});

test("each zone's weight is that of its vertices, and the heaviest comes first", () => {
  const parameters = small({
    zoneWeight: 30,
    light: 10,
    attached: 10,
    ...cutAt(90),
    mostCrossing: 1,
    mostInOne: 1,
    smallClique: 3,
    largeClique: 4,
  });
  forGraphs(smallGraphs(40, 1), 200, (input) => {
    const { starts, zoning, vertices } = orderGraph(input, parameters).graph;
    const weights = zoning.weights.map(() => 0);
    for (const v of range(vertices)) weights[zoning.zoneOf[v]] += starts[v + 1] - starts[v] + 4;
    expect(zoning.weights).toEqual(weights);
    expect(weights).toEqual(weights.toSorted((a, b) => b - a));
  });
});

test("the greedy clique is one, and has an edge if the graph has", () => {
  forGraphs(smallGraphs(30), 200, (input) => {
    const graph = ordered(input);
    const clique = greedyClique(graph, 5);
    expect(isClique(graph, clique)).toBe(true);
    expect(clique.length >= 2).toBe(graph.edges > 0);
  });
});
