import { expect, test } from "vitest";
import { keeping, removal } from "../../../core/certificate/decisions.js";
import { BRANCH, FIX, Frontier, LEAF, OPEN, type ProofStep, step } from "../../../core/certificate/proof.js";
import { ProofError } from "../../../core/errors.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import { completeGraph, forGraphs, graphOf, range, smallGraphs } from "../../support/graphs.js";
import { cliquesAbove, costOf, ordered, randomCosts, unitCosts } from "../kernel/support.js";
import { checkerOf, costUnder } from "./support.js";

/** Branches until the budget is passed or a clique keeps too many vertices. Any other end gets a leaf that is false. */
function enumerate(cliques: number[][], costs: Float64Array, level: number, budget: number): ProofStep[] {
  const visit = (removed: number[], kept: number[]): ProofStep[] => {
    const row = cliques.findIndex((clique) => clique.filter((v) => kept.includes(v)).length > level);
    if (row >= 0) return [step(LEAF, { rows: [row], multipliers: [budget + 1], denominator: 1 })];
    const vertex = costs.findIndex((_, v) => !removed.includes(v) && !kept.includes(v));
    if (vertex < 0 || costOf(removed, costs) > budget) return [step(LEAF, { denominator: 1 })];
    return [
      step(BRANCH, { variable: vertex }),
      ...visit([...removed, vertex], kept),
      ...visit(removed, [...kept, vertex]),
    ];
  };
  return visit(
    [],
    range(costs.length).filter((v) => costs[v] === Infinity),
  );
}

/** The subtrees left open, or nothing if the piece is refused. */
function attempt(check: () => number[][]): number[][] | undefined {
  try {
    return check();
  } catch (error) {
    if (error instanceof ProofError) return undefined;
    throw error;
  }
}

test("a full tree is accepted exactly when no policy within the budget reaches the level", () => {
  forGraphs(smallGraphs(9), 200, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = randomCosts(graph, random);
    const level = below(cliqueNumber(graph) + 1);
    const cliques = cliquesAbove(graph, level);
    const optimum = levelCost(graph, level, { costs });
    const checker = checkerOf(graph, costs);
    for (const budget of [optimum, optimum - 1, below(30)].filter((each) => each >= 0 && each < Infinity)) {
      const piece = { subtree: 0, cliques: listCliques(cliques), steps: enumerate(cliques, costs, level, budget) };
      expect(attempt(() => checker.check(piece, [], { level, budget }))).toEqual(budget < optimum ? [] : undefined);
    }
  });
});

test("whatever steps are accepted, a policy within the budget survives in a subtree left open", () => {
  const accepted = new Set<number>();
  forGraphs(smallGraphs(7, 3), 150, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random, 3);
    const level = below(cliqueNumber(graph));
    const budget = levelCost(graph, level, { costs });
    if (budget === Infinity) return;
    const cliques = cliquesAbove(graph, 0);
    const checker = checkerOf(graph, costs);
    const weighted = (kind: ProofStep["kind"], decisions: number[] = []) => {
      const rows = range(cliques.length).filter(() => random() < 0.5);
      return step(kind, { rows, multipliers: rows.map(() => below(5)), denominator: 1 + below(2), decisions });
    };
    const grow = (depth: number): ProofStep[] => {
      const kind = below(depth === 0 ? 2 : 5);
      if (kind < 2) return [kind === 0 ? step(OPEN) : weighted(LEAF)];
      if (kind === 2)
        return [
          weighted(
            FIX,
            range(1 + below(2)).map(() => below(2 * graph.vertices)),
          ),
          ...grow(depth - 1),
        ];
      return [step(BRANCH, { variable: below(graph.vertices) }), ...grow(depth - 1), ...grow(depth - 1)];
    };
    for (const _ of range(150)) {
      const steps = grow(3);
      const opened = attempt(() =>
        checker.check({ subtree: 0, cliques: listCliques(cliques), steps }, [], { level, budget }),
      );
      if (!opened) continue;
      for (const { kind } of steps) accepted.add(kind);
      expect(Math.min(...opened.map((path) => costUnder(graph, costs, level, path)))).toBe(budget);
    }
  });
  expect(accepted).toEqual(new Set([OPEN, BRANCH, LEAF, FIX]));
});

const leaf = (fields = {}) => step(LEAF, { rows: [0], multipliers: [1], denominator: 1, ...fields });
const branch = (vertex: number) => step(BRANCH, { variable: vertex });
const QUESTION = { level: 1, budget: 1 };

/** A triangle whose last vertex is protected. Bringing it to level 1 costs 2. */
function checkOnTriangle(steps: ProofStep[], path: number[] = []): number[][] {
  const checker = checkerOf(ordered(completeGraph(3)), Float64Array.of(1, 1, Infinity));
  return checker.check({ subtree: 0, cliques: listCliques([[0, 1, 2]]), steps }, path, QUESTION);
}

test("open subtrees come with the decisions that lead to them", () => {
  expect(checkOnTriangle([leaf()])).toEqual([]);
  expect(checkOnTriangle([branch(1), step(OPEN), step(OPEN)], [keeping(0)])).toEqual([
    [keeping(0), removal(1)],
    [keeping(0), keeping(1)],
  ]);
});

test.for<[string, ProofStep[], RegExp]>([
  ["no steps", [], /leaf is missing/],
  ["a branch with one child", [branch(0), leaf()], /leaf is missing/],
  ["a step after the last leaf", [leaf(), leaf()], /after the end/],
  ["a branch on a protected vertex", [branch(2), leaf(), leaf()], /not free/],
  ["a branch on a vertex that the graph lacks", [branch(3), leaf(), leaf()], /not free/],
  ["two branches on one vertex", [branch(0), branch(0), leaf(), leaf(), leaf()], /not free/],
  ["a row that is not listed", [leaf({ rows: [1] })], /no clique 1/],
  ["a row without a multiplier", [leaf({ multipliers: [] })], /pair up/],
  ["a bound that only meets the budget", [leaf({ denominator: 2 })], /cost of 1/],
  ["a fixing that nothing forces", [step(FIX, { denominator: 1, decisions: [keeping(0)] }), leaf()], /do not force/],
  ["a step of an unknown kind", [leaf({ kind: 9 })], /no known kind/],
])("a piece with %s is refused", ([, steps, message]) => {
  expect(() => checkOnTriangle(steps)).toThrow(message);
});

test("a piece that rests on a set that is no clique is refused", () => {
  const graph = ordered(
    graphOf(3, [
      [0, 1],
      [1, 2],
    ]),
  );
  const checker = checkerOf(graph, unitCosts(graph));
  const piece = { subtree: 0, cliques: listCliques([[0, 1, 2]]), steps: [leaf()] };
  expect(() => checker.check(piece, [], QUESTION)).toThrow(/not a clique/);
  expect(() => checker.rootBound(piece)).toThrow(/not a clique/);
});

test("the frontier numbers new subtrees in turn", () => {
  const frontier = new Frontier();
  frontier.advance(0, [[1], [0]]);
  frontier.advance(1, [[1, 3]]);
  expect([...frontier.open]).toEqual([
    [2, [0]],
    [3, [1, 3]],
  ]);
});
