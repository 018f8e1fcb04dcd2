import { expect, test } from "vitest";
import { halvedLeaf } from "../../../coordinator/master/halved-leaf.js";
import { Halver } from "../../../coordinator/master/tightener.js";
import { listCliques, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { UNINTERRUPTED } from "../../../core/kernel/kernel.js";
import { ZeroHalfFinder } from "../../../core/kernel/zero-half.js";
import { checkerOf } from "../../core/certificate/support.js";
import { cliquesAbove, kernelOf, ordered, poolOf, randomCosts, unitCosts } from "../../core/kernel/support.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import {
  circulantGraph,
  cycleGraph,
  forGraphs,
  linkedRings,
  petersenGraph,
  randomSource,
  range,
  smallGraphs,
} from "../../support/graphs.js";

const ALWAYS_PAUSED = { shouldStop: () => false, shouldPause: () => true };

/** Runs a halver to its end, and checks its last leaf. */
function halve(graph, level: number, costs = unitCosts(graph), cliques = listCliques(cliquesAbove(graph, level))) {
  const halver = new Halver(kernelOf(graph, costs), level, cliques);
  halver.advance(Infinity, UNINTERRUPTED);
  const leaf = halver.proof(Infinity, 0);
  const cost = leaf ? checkerOf(graph, costs).rootCost(leaf, level) : 0;
  return { bound: halver.bound, cost, halves: leaf?.steps[0].halves ?? [] };
}

test("the leaf bears out the halver's bound, and never passes the true cost", () => {
  const seen = { halves: 0, struck: 0 };
  forGraphs(smallGraphs(14, 9), 300, (input, { random, below }) => {
    // Few small graphs have a gap for halves to close, but circulant ones often do.
    const graph = ordered(random() < 0.3 ? input : circulantGraph(input.vertices, 0.55, below(1e6)));
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random, 3);
    const level = below(Math.min(4, cliqueNumber(graph)));
    const optimum = levelCost(graph, level, { costs });
    if (optimum === Infinity) return;
    const { bound, cost, halves } = halve(graph, level, costs);
    expect(cost).toBeGreaterThan(bound - 0.01);
    expect(cost).toBeLessThanOrEqual(optimum);
    seen.halves += Number(halves.length > 0);
    seen.struck += Number(halves.some(({ struck }) => struck.length > 0));
  });
  expect(seen.halves).toBeGreaterThan(10);
  expect(seen.struck).toBeGreaterThan(2);
});

test.for([1, 1000, 2 ** 40])("halves close the Petersen graph's gap, with vertices that cost %d", (unit) => {
  const graph = ordered(petersenGraph());
  const { cost } = halve(graph, 1, unitCosts(graph).fill(unit));
  expect(cost / unit).toBeGreaterThan(5.99);
  expect(cost / unit).toBeLessThanOrEqual(6);
});

test("a halver that starts with no cliques lists them itself", () => {
  const graph = ordered(linkedRings(20, 1));
  expect(halve(graph, 1, unitCosts(graph), NO_CLIQUES).cost).toBe(60);
});

test("a halver that pauses at every step stops once it passes the budget, and keeps its proof for a lost report", () => {
  const graph = ordered(linkedRings(20, 2));
  const halver = new Halver(kernelOf(graph), 1, listCliques(cliquesAbove(graph, 1)));
  while (!halver.finished && !halver.proof(59, 59)) halver.advance(59, ALWAYS_PAUSED);
  expect(halver.finished).toBe(false);
  expect(checkerOf(graph, unitCosts(graph)).check(halver.proof(59, 59), [], { level: 1, budget: 59 })).toEqual([]);
  expect(halver.proof(60, 60)).toBeUndefined();
});

test("odd rings are found even where the multipliers lie on a matching", () => {
  const graph = ordered(linkedRings(100, 1));
  const passed = range(16).map((seed) => {
    const random = randomSource(seed);
    const someEdges = listCliques(cliquesAbove(graph, 1).filter(() => random() < 0.5));
    const halver = new Halver(kernelOf(graph, unitCosts(graph), seed), 1, someEdges);
    halver.advance(299.1, UNINTERRUPTED);
    return halver.bound > 299.1;
  });
  expect(passed).not.toContain(false);
});

test("a leaf that a checker would refuse as too long is not made", () => {
  const kernel = kernelOf(ordered(cycleGraph(5)));
  const pool = poolOf(kernel, cliquesAbove(kernel.graph, 1), 1);
  kernel.scratch.presence.fill(0.5);
  const [cuts] = new ZeroHalfFinder(pool).cuts(kernel.scratch, [], 50);
  expect([...pool.add(cuts.rows)]).toEqual([5]);
  const derivations = new Map([[5, cuts.derivations[0]]]);
  const duals = { rows: [5], values: [1] };
  expect(checkerOf(kernel.graph, kernel.costs).rootCost(halvedLeaf(pool.table(), derivations, duals, 10), 1)).toBe(3);
  expect(halvedLeaf(pool.table(), derivations, duals, 9)).toBeUndefined();
});
