import { expect, test } from "vitest";
import { Tightener } from "../../../coordinator/master/tightener.js";
import { Decisions } from "../../../core/certificate/decisions.js";
import { listCliques, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { NO_DUALS } from "../../../core/kernel/ascent.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { ZeroHalfSeparator } from "../../../core/separators/zero-half.js";
import { PieceWriter } from "../../../core/tree/piece-writer.js";
import { checkerOf } from "../../core/certificate/support.js";
import { cliquesAbove, ordered, poolOf, randomCosts, unitCosts, workspaceOf } from "../../core/kernel/support.js";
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

function begun(workspace, level: number, cliques): Tightener {
  const tightener = new Tightener(workspace);
  tightener.begin(level, cliques);
  return tightener;
}

/** Runs a tightener to its end, and checks its last leaf. */
function tighten(graph, level: number, costs = unitCosts(graph), cliques = listCliques(cliquesAbove(graph, level))) {
  const tightener = begun(workspaceOf(graph, costs), level, cliques);
  tightener.advance(Infinity, UNINTERRUPTED);
  const leaf = tightener.proof(Infinity, 0);
  const cost = leaf ? checkerOf(graph, costs).rootBound(leaf)(level).leastCost() : 0;
  return { bound: tightener.attempt.bound, cost, cuts: leaf?.steps[0].zeroHalves ?? [] };
}

test("the leaf bears out the tightener's bound, and never passes the true cost", () => {
  const seen = { cuts: 0, struck: 0 };
  forGraphs(smallGraphs(14, 9), 300, (input, { random, below }) => {
    // Few small graphs have a gap for zero-half cuts to close, but circulant ones often do.
    const graph = ordered(random() < 0.3 ? input : circulantGraph(input.vertices, 0.55, below(1e6)));
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random, 3);
    const level = below(Math.min(4, cliqueNumber(graph)));
    const optimum = levelCost(graph, level, { costs });
    if (optimum === Infinity) return;
    const { bound, cost, cuts } = tighten(graph, level, costs);
    expect(cost).toBeGreaterThan(bound - 0.01);
    expect(cost).toBeLessThanOrEqual(optimum);
    seen.cuts += Number(cuts.length > 0);
    seen.struck += Number(cuts.some(({ struck }) => struck.length > 0));
  });
  expect(seen.cuts).toBeGreaterThan(10);
  expect(seen.struck).toBeGreaterThan(2);
});

test.for([1, 1000, 2 ** 40])("zero-half cuts close the Petersen graph's gap, with vertices that cost %d", (unit) => {
  const graph = ordered(petersenGraph());
  const { cost } = tighten(graph, 1, unitCosts(graph).fill(unit));
  expect(cost / unit).toBeGreaterThan(5.99);
  expect(cost / unit).toBeLessThanOrEqual(6);
});

test("a tightener that starts with no cliques lists them itself", () => {
  const graph = ordered(linkedRings(20, 1));
  expect(tighten(graph, 1, unitCosts(graph), NO_CLIQUES).cost).toBe(60);
});

test("a tightener that pauses at every step stops once it passes the budget, and keeps its proof for a lost report", () => {
  const graph = ordered(linkedRings(20, 2));
  const tightener = begun(workspaceOf(graph), 1, listCliques(cliquesAbove(graph, 1)));
  while (!tightener.attempt.finished && !tightener.proof(59, 59)) tightener.advance(59, ALWAYS_PAUSED);
  expect(tightener.attempt.finished).toBe(false);
  expect(checkerOf(graph, unitCosts(graph)).check(tightener.proof(59, 59), [], { level: 1, budget: 59 })).toEqual([]);
  expect(tightener.proof(60, 60)).toBeUndefined();
});

test("odd rings are found even where the multipliers lie on a matching", () => {
  const graph = ordered(linkedRings(100, 1));
  const passed = range(16).map((seed) => {
    const random = randomSource(seed);
    const someEdges = listCliques(cliquesAbove(graph, 1).filter(() => random() < 0.5));
    const tightener = begun(workspaceOf(graph, unitCosts(graph), seed), 1, someEdges);
    tightener.advance(299.1, UNINTERRUPTED);
    return tightener.attempt.bound > 299.1;
  });
  expect(passed).not.toContain(false);
});

test("a leaf that a checker would refuse as too long is not made", () => {
  const workspace = workspaceOf(ordered(cycleGraph(5)));
  const { kernel, meter } = workspace;
  const pool = poolOf(kernel, cliquesAbove(kernel.graph, 1), 1);
  kernel.scratch.presence.fill(0.5);
  const [cuts] = new ZeroHalfSeparator(workspace, pool).separate(kernel.scratch, NO_DUALS);
  expect([...pool.add(cuts)]).toEqual([5]);
  const question = { level: 1, budget: 2 };
  const [roomy, cramped] = [10, 9].map((most) => new PieceWriter(pool, new Decisions(kernel.costs), meter, most));
  expect([roomy, cramped].map((writer) => writer.leaf({ rows: [5], values: [1] }, question))).toEqual([true, false]);
  expect(checkerOf(kernel.graph, kernel.costs).check(roomy.take(0), [], question)).toEqual([]);
});
