import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactBound } from "../../../core/certificate/bound.js";
import { Decisions, keeping, removal, removes, variableOf } from "../../../core/certificate/decisions.js";
import { ExactSum } from "../../../core/certificate/exact-sum.js";
import { ProofError } from "../../../core/errors.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { cliqueNumber } from "../../support/brute-force.js";
import { completeGraph, disjointUnion, forGraphs, range, seeded, smallGraphs } from "../../support/graphs.js";
import { cliquesAbove, randomCosts } from "../kernel/support.js";
import { roundedComponents } from "./independent-checker.js";
import { costUnder } from "./support.js";

const combination = (rows: { clique: number[]; y: number }[], level: number, denominator: number) => ({
  rows: rows.map(({ clique }) => VertexProblem.prototype.rowOf(Uint32Array.from(clique), level)),
  multipliers: rows.map(({ y }) => y),
  denominator,
});

test("a sum of products is exact beyond the range of a double", () => {
  const whole = fc.oneof(fc.maxSafeInteger(), fc.integer(), fc.integer({ min: -(2 ** 26), max: 2 ** 26 }));
  const property = fc.property(fc.array(fc.tuple(whole, whole), { maxLength: 40, size: "max" }), (pairs) => {
    const sum = new ExactSum();
    for (const [a, b] of pairs) sum.addProduct(a, b);
    expect(sum.value).toBe(pairs.reduce((total, [a, b]) => total + BigInt(a) * BigInt(b), 0n));
  });
  fc.assert(property, seeded(500));
});

test("any multipliers give the formula's value, which no policy beats, and force only what holds", () => {
  let fixings = 0;
  forGraphs(smallGraphs(10, 1), 300, (graph, { random, below }) => {
    const costs = randomCosts(graph, random, random() < 0.7 ? 3 : 1e9);
    const decisions = new Decisions(costs);
    const bound = new ExactBound(decisions);
    const free = range(graph.vertices).filter((v) => costs[v] < Infinity);
    for (const _ of range(3)) {
      const path = free.filter(() => random() < 0.25).map((v) => (random() < 0.5 ? removal(v) : keeping(v)));
      const level = below(cliqueNumber(graph) + 1);
      const denominator = 1 + below(2 ** below(45));
      const rows = cliquesAbove(graph, 0)
        .filter(() => random() < 0.4)
        .map((clique) => ({ clique, y: below(2 * denominator) }));
      decisions.moveTo(path);
      bound.evaluate(combination(rows, level, denominator));

      const scale = BigInt(denominator);
      let numerator = rows.reduce((sum, { clique, y }) => sum + BigInt(y) * BigInt(clique.length - level), 0n);
      for (const v of free.filter((each) => !path.includes(keeping(each)))) {
        const reduced = rows.reduce(
          (left, { clique, y }) => left - BigInt(clique.includes(v) ? y : 0),
          scale * BigInt(costs[v]),
        );
        if (reduced < 0n || path.includes(removal(v))) numerator += reduced;
      }
      const least = bound.leastCost();
      expect(bound.unsplitCost()).toBe(Math.max(0, Number((numerator + scale - 1n) / scale)));
      expect(least).toBeGreaterThanOrEqual(bound.unsplitCost());
      expect(least).toBeLessThanOrEqual(costUnder(graph, costs, level, path));
      expect(bound.exceeds(least)).toBe(false);
      if (least > 0) expect(bound.exceeds(least - 1)).toBe(true);

      const budget = least + below(2);
      const forced = free
        .filter((v) => decisions.isFree(v))
        .flatMap((v) => [keeping(v), removal(v)])
        .filter((decision) => bound.forces(decision, budget));
      expect(forced).toEqual(expect.arrayContaining(bound.forced(budget)));
      for (const decision of forced) {
        const reversed = (removes(decision) ? keeping : removal)(variableOf(decision));
        expect(costUnder(graph, costs, level, [...path, reversed])).toBeGreaterThan(budget);
      }
      fixings += bound.forced(budget).length;
    }
  });
  expect(fixings).toBeGreaterThan(0);
});

test("rounding up component by component gives the formula's value, which no policy beats", () => {
  let gains = 0;
  forGraphs(smallGraphs(5, 2), 400, (component, { random, below }) => {
    const graph = disjointUnion(component, component, completeGraph(2));
    const scale = random() < 0.7 ? 1 : 1e9;
    const costs = randomCosts(graph, random, 2).map((cost) => cost * scale);
    const decisions = new Decisions(costs);
    const bound = new ExactBound(decisions);
    for (const _ of range(3)) {
      const path = range(graph.vertices)
        .filter((v) => costs[v] < Infinity && random() < 0.2)
        .map((v) => (random() < 0.5 ? removal(v) : keeping(v)));
      const level = below(3);
      const denominator = 2 + below(2 ** below(14));
      const rows = cliquesAbove(graph, level).map((clique) => ({ clique, y: below(2) * below(scale * denominator) }));
      decisions.moveTo(path);
      bound.evaluate(combination(rows, level, denominator));

      const state = Array.from(decisions.state, (each) => ["free", "kept", "removed"][each]);
      const reduced = Array.from(costs, (cost, v) =>
        rows.reduce(
          (left, { clique, y }) => left - BigInt(clique.includes(v) ? y : 0),
          BigInt(denominator) * BigInt(cost < Infinity ? cost : 0),
        ),
      );
      const exactRows = rows.map(({ clique, y }) => ({ clique, y: BigInt(y) }));
      const components = roundedComponents(exactRows, state, reduced, BigInt(denominator), level);
      const least = bound.leastCost();
      expect(least).toBe(Math.max(0, decisions.removedCost + Number(components)));
      expect(least).toBeLessThanOrEqual(costUnder(graph, costs, level, path));
      if (least > bound.unsplitCost()) gains++;
    }
  });
  expect(gains).toBeGreaterThan(100);
});

test("two triangles' edges prove 2 each, unless they share a free vertex", () => {
  const leastCost = (second: number[], path: number[] = []) => {
    const decisions = new Decisions(new Float64Array(6).fill(1));
    const bound = new ExactBound(decisions);
    decisions.moveTo(path);
    const edges = [[0, 1, 2], second].flatMap((ring) => ring.map((v, i) => ({ clique: [v, ring[(i + 1) % 3]], y: 1 })));
    return bound.evaluate(combination(edges, 1, 2)).leastCost();
  };
  expect(leastCost([3, 4, 5])).toBe(4);
  expect(leastCost([2, 3, 4])).toBe(2);
  expect(leastCost([2, 3, 4], [keeping(2)])).toBe(4);
});

const freshBound = () => new ExactBound(new Decisions(Float64Array.of(1, 1)));

test.for([0, -1, 0.5, NaN, Infinity, 2 ** 53])("the denominator %d is refused", (denominator) => {
  expect(() => freshBound().evaluate(combination([], 0, denominator))).toThrow(ProofError);
});

test.for([-1, 0.5, NaN, Infinity, 2 ** 53 - 1])(
  "the multiplier %d is refused after a multiplier of 1",
  (multiplier) => {
    const rows = [1, multiplier].map((y) => ({ clique: [0, 1], y }));
    expect(() => freshBound().evaluate(combination(rows, 0, 1))).toThrow(ProofError);
  },
);
