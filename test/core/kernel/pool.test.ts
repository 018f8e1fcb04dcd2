import { expect, test } from "vitest";
import { listCliques } from "../../../core/graph/cliques.js";
import { Ascent } from "../../../core/kernel/ascent.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import {
  completeGraph,
  disjointUnion,
  forGraphs,
  graphWhere,
  randomGraph,
  range,
  smallGraphs,
} from "../../support/graphs.js";
import { cliquesAbove, cliquesIn, kernelOf, ordered, poolOf, randomCosts, randomPoint, unitCosts } from "./support.js";

test("the pool holds each clique once, in order of arrival, as it grows", () => {
  const graph = ordered(randomGraph(70, 0.6, 1));
  const cliques = cliquesAbove(graph, 0);
  const pool = poolOf(kernelOf(graph), []);
  expect(cliques.length).toBeGreaterThan(5000);
  for (let at = 0; at < cliques.length; at += 300) pool.addCliques(listCliques(cliques.slice(at >> 1, at + 300)));
  expect(cliquesIn(pool.cliques())).toEqual(cliques);
});

test("the pool finds the rows that a point violates, the worst first", () => {
  forGraphs(smallGraphs(18), 200, (input, { random, below }) => {
    const graph = ordered(input);
    const rows = cliquesAbove(graph, 0);
    const kernel = kernelOf(graph);
    const { point, weigh } = randomPoint(graph, random);
    const [level, first, limit] = [below(4), below(3), below(6)];
    const pool = poolOf(kernel, rows, level);
    const at = kernel.scratch.set(point);
    const violated = pool.violated(at, 0.25, 1e6, first);
    expect(violated.toSorted((a, b) => a - b)).toEqual(
      range(rows.length).filter((row) => row >= first && weigh(rows[row]) > level + 0.25),
    );
    expect(pool.violated(at, 0.25, limit, first)).toEqual(violated.slice(0, limit));
    // The order is by buckets, which are fine only for small violations.
    const excesses = violated.map((row) => Math.min(1, weigh(rows[row]) - level));
    expect(excesses).toEqual(excesses.toSorted((a, b) => b - a));
  });
});

test("eviction keeps the rows in use, renumbers them, and lets the others come back", () => {
  forGraphs(smallGraphs(18), 200, (input, { random, below }) => {
    const graph = ordered(input);
    const all = cliquesAbove(graph, 0);
    const kernel = kernelOf(graph);
    const pool = poolOf(kernel, [], graph.vertices);
    let rows: number[][] = [];
    for (const _ of range(3)) {
      const inUse = range(rows.length).filter(() => random() < 0.3);
      const limit = below(rows.length + 1);
      pool.violated(kernel.scratch, 0, 0);
      const numbers = pool.evict(limit, inUse);
      rows = rows.filter((_, row) => numbers[row] >= 0);
      expect(inUse.filter((row) => numbers[row] < 0)).toEqual([]);
      expect([...numbers].filter((number) => number >= 0)).toEqual(range(rows.length));
      expect(rows.length).toBeLessThanOrEqual(Math.max(limit, inUse.length));
      pool.addCliques(listCliques(all));
      rows.push(...all.filter((clique) => !rows.includes(clique)));
      expect(cliquesIn(pool.cliques())).toEqual(rows);
    }
  });
});

test("the ascent's bound is what its multipliers prove, and never exceeds the optimum", () => {
  forGraphs(smallGraphs(12), 150, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random);
    const kernel = kernelOf(graph, costs);
    const rows = cliquesAbove(graph, 0);
    const pool = poolOf(kernel, rows);
    const ascent = new Ascent(pool);
    for (const level of range(3).map(() => below(cliqueNumber(graph) + 1))) {
      const optimum = levelCost(graph, level, { costs });
      if (random() < 0.3) ascent.reset();
      pool.setLevel(level);
      ascent.resume(kernel.scratch);
      for (const _ of range(8)) {
        const { bound } = ascent.advance(kernel.scratch, Infinity, UNINTERRUPTED);
        const duals = ascent.duals();
        const spare = costs.slice();
        let proven = 0;
        for (const [place, value] of Array.from(duals.values).entries()) {
          const row = rows[duals.rows[place]];
          expect(value).toBeGreaterThanOrEqual(0);
          proven += value * (row.length - level);
          for (const v of row) spare[v] -= value;
        }
        proven += spare.reduce((sum, each) => sum + Math.min(0, each), 0);
        expect(Math.abs(bound - proven)).toBeLessThan(1e-3 * (1 + Math.abs(proven)));
        expect(bound).toBeLessThanOrEqual(optimum + 1e-3);
      }
    }
  });
});

test("the ascent approaches the relaxation's value", () => {
  const ring = graphWhere(7, (u, v) => v - u === 1 || v - u === 6);
  const graph = ordered(disjointUnion(ring, completeGraph(5)));
  const kernel = kernelOf(graph);
  const pool = poolOf(kernel, cliquesAbove(graph, 1), 1);
  const ascent = new Ascent(pool);
  ascent.resume(kernel.scratch);
  const last = range(40).map(() => ascent.advance(kernel.scratch, Infinity, UNINTERRUPTED))[39];
  expect(last.bound).toBeCloseTo(7 / 2 + 4, 2);
  expect(last.estimate).toBeCloseTo(7 / 2 + 4, 2);
});
