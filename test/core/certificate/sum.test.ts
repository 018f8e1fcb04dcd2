import { expect, test } from "vitest";
import { BRANCH, FIX, LEAF, OPEN, type ProofStep, SUM, step } from "../../../core/certificate/proof.js";
import { sumOf } from "../../../core/certificate/sum.js";
import { ProofError } from "../../../core/errors.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import { forGraphs, graphOf, range, smallGraphs } from "../../support/graphs.js";
import { cliquesAbove, ordered, randomCosts } from "../kernel/support.js";
import { checkerOf } from "./support.js";

const leaf = (row: number, multiplier = 1) => step(LEAF, { rows: [row], multipliers: [multiplier], denominator: 1 });
const sum = (...shares: number[]) => step(SUM, { shares });

/** The path 0 – 1 – 2 and the edge 3 – 4 at level 1. Rows are the edges, in that order. */
function check(steps: ProofStep[], { budget = 1, middle = 1, subtree = 0 } = {}) {
  const edges = [0, 1, 3].map((v) => [v, v + 1] as const);
  const { graph, rank } = orderGraph(graphOf(5, edges));
  const costs = new Float64Array(5).fill(1);
  costs[rank[1]] = middle;
  const cliques = listCliques(edges.map((ends) => ends.map((v) => rank[v]).sort()));
  return checkerOf(graph, costs).check({ subtree, cliques, steps }, [], { level: 1, budget });
}

test("the shares of disjoint regions add up", () => {
  expect(check([sum(1, 1), leaf(0), leaf(2)])).toEqual([]);
});

test("regions may share a protected vertex, and no other", () => {
  const steps = [sum(1, 1), leaf(0), leaf(1)];
  expect(check(steps, { middle: Infinity })).toEqual([]);
  expect(() => check(steps)).toThrow(/share a vertex/);
});

test.for<[string, ProofStep[], RegExp]>([
  ["no shares", [sum()], /add up to 0/],
  ["shares that only meet the budget", [sum(1), leaf(0)], /add up to 1/],
  ["one region twice", [sum(1, 1), leaf(2), leaf(2)], /share a vertex/],
  ["a share that its tree does not bear out", [sum(2), leaf(0)], /does not pass the budget of 1/],
  ["a share of 0", [sum(0, 1, 1), leaf(1), leaf(0), leaf(2)], /not a positive whole/],
  ["a fractional share", [sum(0.9, 0.9), leaf(0), leaf(2)], /not a positive whole/],
  ["a tree too few", [sum(1, 1), leaf(0)], /leaf is missing/],
  ["a tree too many", [sum(1, 1), leaf(0), leaf(2), leaf(1)], /after the end/],
  ["an open tree", [sum(1, 1), leaf(0), step(OPEN)], /left open/],
  ["a sum within it", [sum(2), sum(1, 1), leaf(0), leaf(2)], /not at the root/],
  ["a branch above it", [step(BRANCH, { variable: 0 }), sum(1, 1), leaf(0), leaf(2), leaf(0)], /not at the root/],
  ["a fixing on another region's clique", [sum(1, 1), leaf(0), { ...leaf(1), kind: FIX }, leaf(2)], /share a vertex/],
])("a sum with %s is refused", ([, steps, message]) => {
  expect(() => check(steps)).toThrow(message);
});

test("a sum is refused in any subtree but the root", () => {
  expect(() => check([sum(1, 1), leaf(0), leaf(2)], { subtree: 1 })).toThrow(/not at the root/);
});

test("no sum of true bounds on any cliques passes a budget that suffices", () => {
  const verdicts = { accepted: 0, overlapping: 0 };
  forGraphs(smallGraphs(9, 4), 300, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = randomCosts(graph, random, 3);
    const level = below(cliqueNumber(graph));
    const optimum = levelCost(graph, level, { costs });
    const cliques = cliquesAbove(graph, level);
    const checker = checkerOf(graph, costs);
    for (const _ of range(optimum < Infinity ? 20 : 0)) {
      const shares = range(2 + below(2)).flatMap(() => {
        const proof = {
          subtree: 0,
          cliques: listCliques([cliques[below(cliques.length)]]),
          steps: [leaf(0, 1 + below(3))],
        };
        const least = checker.rootBound(proof)(level).leastCost();
        return least > 0 ? { least, proof } : [];
      });
      const total = shares.reduce((all, { least }) => all + least, 0);
      try {
        checker.check(sumOf(shares), [], { level, budget: total - 1 });
      } catch (error) {
        expect(error).toEqual(new ProofError("two regions share a vertex"));
        verdicts.overlapping += Number(total > optimum);
        continue;
      }
      expect(total).toBeLessThanOrEqual(optimum);
      verdicts.accepted += Number(shares.length > 1);
    }
  });
  expect(Math.min(verdicts.accepted, verdicts.overlapping)).toBeGreaterThan(50);
});
