import { expect, test, vi } from "vitest";
import { PieceChecker } from "../../../core/certificate/piece-checker.js";
import { isRank } from "../../../core/certificate/proof.js";
import { listCliques, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { Tightener } from "../../../core/lp/tightener.js";
import { CountingMeter } from "../../../core/meter.js";
import { PARAMETERS } from "../../../core/parameters.js";
import { problemOf, variablesIn } from "../../../core/problems/kinds.js";
import { LevelPool } from "../../../core/rows/level-pool.js";
import { NearCliqueSeparator } from "../../../core/separators/cliques.js";
import type { SeparatorKind } from "../../../core/separators/kinds.js";
import { ModularSeparator } from "../../../core/separators/modular.js";
import { RankSeparator } from "../../../core/separators/rank.js";
import { TIGHTENING_SEPARATORS } from "../../../core/separators/tightening.js";
import { ZeroHalfSeparator } from "../../../core/separators/zero-half.js";
import { workspaceFor } from "../../../core/workspace.js";
import { decodePiece, encodePiece } from "../../../proto/pieces.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import { edgeGame, vertexGame } from "../../support/games.js";
import {
  circulantGraph,
  edgesOf,
  graphWhere,
  linkedRings,
  petersenGraph,
  randomGraph,
  randomSource,
  range,
} from "../../support/graphs.js";
import { checkerOf } from "../certificate/support.js";
import { cliquesAbove, ordered, randomCosts, tuned, unitCosts, workspaceOf } from "../kernel/support.js";

const ALWAYS_PAUSED = { shouldStop: () => false, shouldPause: () => true };

function begun(workspace, level: number, cliques, kinds = TIGHTENING_SEPARATORS): Tightener {
  const pool = new LevelPool(workspace);
  pool.setLevel(level);
  pool.addCliques(cliques);
  const tightener = new Tightener(workspace, pool, kinds);
  tightener.begin();
  return tightener;
}

/** Runs a tightener to its end, and checks its last leaf. */
function tighten(
  graph,
  level: number,
  costs = unitCosts(graph),
  cliques = listCliques(cliquesAbove(graph, level)),
  kinds = TIGHTENING_SEPARATORS,
) {
  const tightener = begun(workspaceOf(graph, costs), level, cliques, kinds);
  tightener.advance(Infinity, UNINTERRUPTED);
  const leaf = tightener.leaf();
  return {
    bound: tightener.attempt.bound,
    cost: checkerOf(graph, costs).rootBound(leaf)(level).leastCost(),
    cuts: leaf.cuts,
  };
}

test.for<[string, SeparatorKind, number, (cut) => boolean]>([
  ["zero-half cuts", ZeroHalfSeparator, 300, ({ struck }) => struck.length > 0],
  ["cuts of other divisors", ModularSeparator, 45, ({ divisor }) => divisor > 2],
  ["rank cuts", RankSeparator, 24, isRank],
])("with %s the leaf bears out the tightener's bound, and never passes the true cost", ([, Kind, cases, isTelling]) => {
  let telling = 0;
  for (const seed of range(cases)) {
    const random = randomSource(seed);
    // Few small graphs have a gap to close, but circulant ones often do.
    const graph = ordered((random() < 0.3 ? randomGraph : circulantGraph)(9 + (seed % 6), 0.55, seed));
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random, 3);
    const level = Math.floor(random() * Math.min(4, cliqueNumber(graph)));
    const optimum = levelCost(graph, level, { costs });
    if (optimum === Infinity) continue;
    const { bound, cost, cuts } = tighten(graph, level, costs, undefined, { quick: [Kind], slow: [] });
    expect(cost).toBeGreaterThan(bound - 0.01);
    expect(cost).toBeLessThanOrEqual(optimum);
    telling += Number(cuts.some(isTelling));
  }
  expect(telling).toBeGreaterThan(2);
});

test("one rank cut closes the gap of a ring with chords, whose cliques show 8.5 of its cost of 14", () => {
  const graph = ordered(graphWhere(17, (u, v) => [1, 2, 4, 8, 9, 13, 15, 16].includes(v - u)));
  const { cost, cuts } = tighten(graph, 1, undefined, undefined, { quick: [RankSeparator], slow: [] });
  expect([cost, cuts.map(isRank)]).toEqual([14, [true]]);
});

test("a pool that takes another's leaf has its bound at once, and passes it on no longer than it was", () => {
  const graph = ordered(linkedRings(20, 1));
  const first = begun(workspaceOf(graph), 1, NO_CLIQUES);
  first.advance(Infinity, UNINTERRUPTED);
  const leaf = first.leaf();
  const workspace = workspaceOf(graph);
  const pool = new LevelPool(workspace);
  pool.setLevel(1);
  for (const _ of range(2)) pool.addLeaf(decodePiece(encodePiece(leaf)));
  const second = new Tightener(workspace, pool, { quick: [], slow: [] });
  second.begin();
  second.advance(Infinity, UNINTERRUPTED);
  expect(checkerOf(graph, unitCosts(graph)).rootBound(second.leaf())(1).leastCost()).toBe(60);
  expect(second.leaf().cuts.length).toBeLessThanOrEqual(leaf.cuts.length);
});

test("a tightener whose pool is always full makes room, and its cuts outlast their parents", () => {
  const graph = ordered(linkedRings(20, 1));
  const workspace = workspaceOf(graph, undefined, 1, tuned("roundingCuts", { mostEntries: 400 }));
  const tightener = begun(workspace, 1, NO_CLIQUES);
  const evict = vi.spyOn(tightener.pool, "evict");
  tightener.advance(Infinity, UNINTERRUPTED);
  expect(evict).toHaveBeenCalled();
  expect(checkerOf(graph, unitCosts(graph)).rootBound(tightener.leaf())(1).leastCost()).toBeGreaterThan(55);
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

test("a tightener that pauses at every step passes the budget before it has finished", () => {
  const graph = ordered(linkedRings(20, 2));
  const tightener = begun(workspaceOf(graph), 1, listCliques(cliquesAbove(graph, 1)));
  while (!tightener.attempt.finished && tightener.attempt.bound < 59.01) tightener.advance(59, ALWAYS_PAUSED);
  expect(tightener.attempt.finished).toBe(false);
  expect(checkerOf(graph, unitCosts(graph)).check(tightener.leaf(), [], { level: 1, budget: 59 })).toEqual([]);
});

test("odd rings are found even where the multipliers lie on a matching", () => {
  const graph = ordered(linkedRings(100, 1));
  const passed = range(16).map((seed) => {
    const random = randomSource(seed);
    const someEdges = listCliques(cliquesAbove(graph, 1).filter(() => random() < 0.5));
    const tightener = begun(workspaceOf(graph, unitCosts(graph), seed), 1, someEdges, {
      ...TIGHTENING_SEPARATORS,
      slow: [],
    });
    tightener.advance(299.1, UNINTERRUPTED);
    return tightener.attempt.bound > 299.1;
  });
  expect(passed).not.toContain(false);
});

test.for(["weights", "edges"] as const)("with %s, too, a leaf with cuts never passes the true cost", (kind) => {
  const kinds = new Set();
  for (const seed of range(24)) {
    const random = randomSource(seed);
    const graph = ordered(kind === "edges" ? randomGraph(7, 0.7, seed) : circulantGraph(9 + (seed % 4), 0.6, seed));
    const weights = kind === "weights" ? unitCosts(graph).map(() => 1 + Math.floor(6 * random())) : undefined;
    const costs = new Float64Array(variablesIn(graph, { kind })).fill(1);
    if (costs.length > 15) continue;
    const problem = problemOf(graph, { kind, weights }, costs);
    const level = weights ? 6 + (seed % 4) : 2;
    const game = weights ? vertexGame(graph, {}, [...weights]) : edgeGame(7, edgesOf(graph), {});
    const workspace = workspaceFor(problem, PARAMETERS, new CountingMeter(), seed);
    const quick = [NearCliqueSeparator, [ZeroHalfSeparator, ModularSeparator, RankSeparator][seed % 3]];
    const tightener = begun(workspace, level, listCliques(cliquesAbove(graph, 1)), { quick, slow: [] });
    tightener.advance(Infinity, UNINTERRUPTED);
    const leaf = tightener.leaf();
    const cost = new PieceChecker(problem).rootBound(leaf)(level).leastCost();
    expect(cost).toBeGreaterThan(tightener.attempt.bound - 0.01);
    expect(cost).toBeLessThanOrEqual(game.leastCost(level));
    for (const cut of leaf.cuts) kinds.add(isRank(cut) ? "rank" : "rounding");
  }
  expect([...kinds].sort()).toEqual(kind === "edges" ? ["rounding"] : ["rank", "rounding"]);
});
