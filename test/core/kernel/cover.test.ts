import { expect, test } from "vitest";
import { listCliques } from "../../../core/graph/cliques.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { Cover } from "../../../core/kernel/cover.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import { disjointUnion, edgesOf, forGraphs, graphWhere, range, smallGraphs } from "../../support/graphs.js";
import {
  cliquesAbove,
  cliquesIn,
  costOf,
  countLeft,
  expectCuts,
  kernelOf,
  ordered,
  randomCosts,
  someVertices,
  sweep,
  unitCosts,
} from "./support.js";

test("the cover's cost and violations stay true through any sequence of operations", () => {
  forGraphs(smallGraphs(18, 3), 150, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = randomCosts(graph, random);
    const cover = new Cover(kernelOf(graph, costs).variables);
    const all = cliquesAbove(graph, 0);
    const rows: number[][] = [];
    let level = 0;
    const violated = (policy: number[]) => rows.filter((row) => countLeft(row, policy) > level).length;
    const operations = [
      () => {
        level = below(cliqueNumber(graph) + 1);
        cover.reset(
          level,
          someVertices(graph, 0.3, random).filter((v) => costs[v] < Infinity),
          1e6,
        );
      },
      () => {
        const batch = all.filter(() => random() < 0.3);
        const fresh = batch.filter((clique) => !rows.includes(clique));
        expect(cliquesIn(cover.add(listCliques([...batch, ...batch])))).toEqual(fresh);
        rows.push(...fresh);
      },
      () => {
        const possible = violated(range(graph.vertices).filter((v) => costs[v] < Infinity)) === 0;
        expect(cover.complete()).toBe(possible);
        if (!possible) return;
        const before = cover.cost;
        cover.improve(below(before), 30, UNINTERRUPTED);
        expect(cover.violations).toBe(0);
        expect(cover.cost).toBeLessThanOrEqual(before);
      },
      () => {
        const budget = below(20);
        if (cover.satisfy(budget, 50, UNINTERRUPTED))
          expect([cover.violations, cover.cost <= budget]).toEqual([0, true]);
      },
      () => {
        const before = cover.violations;
        cover.trim();
        const needs = (v: number) => rows.some((row) => row.includes(v) && countLeft(row, cover.policy()) >= level);
        expect(cover.policy().filter((v) => !needs(v))).toEqual([]);
        expect(cover.violations).toBe(before);
      },
    ];
    for (const _ of range(25)) {
      operations[below(operations.length)]();
      const policy = cover.policy();
      expect([cover.rows, cover.size, cover.cost, cover.violations]).toEqual([
        rows.length,
        new Set(policy).size,
        costOf(policy, costs),
        violated(policy),
      ]);
      expect(cover.cost).toBeLessThan(Infinity);
    }
  });
});

test("local search over all the cliques of a small graph finds the cheapest policy", () => {
  forGraphs(smallGraphs(12), 150, (input, { below }) => {
    const graph = ordered(input);
    const level = below(cliqueNumber(graph) + 1);
    const cover = new Cover(kernelOf(graph).variables);
    cover.reset(level, [], 1e6);
    cover.add(listCliques(cliquesAbove(graph, level)));
    cover.complete();
    cover.improve(0, 5000, UNINTERRUPTED);
    expect(cover.cost).toBe(levelCost(graph, level));
  });
});

test("a cover that forgets cliques still counts those it keeps, and takes the others again", () => {
  forGraphs(smallGraphs(20, 12), 60, (input, { below }) => {
    const graph = ordered(input);
    const cliques = cliquesAbove(graph, 0);
    const cover = new Cover(kernelOf(graph).variables);
    cover.reset(2, [], 1e6);
    cover.add(listCliques(cliques));
    cover.satisfy(3, 40, UNINTERRUPTED);
    cover.reset(1, [0], below(cliques.length));
    const kept = cover.rows;
    expect(cliquesIn(cover.add(listCliques(cliques)))).toHaveLength(cliques.length - kept);
    expect(cover.violations).toBe(cliques.filter((clique) => countLeft(clique, [0]) > 1).length);
  });
});

/** A cover of the edges of many paths of three. It starts from the first `removed` of their ends. */
function coverOfPaths(paths: number, removed = Infinity) {
  const graph = ordered(disjointUnion(...range(paths).map(() => graphWhere(3, (u, v) => u === 0 || v === 0))));
  const cover = new Cover(kernelOf(graph).variables);
  const ends = range(graph.vertices).filter((v) => graph.degrees[v] === 1);
  cover.reset(1, ends.slice(0, removed), 1e6);
  cover.add(listCliques(edgesOf(graph).map((edge) => edge.toSorted((u, v) => u - v))));
  return { cover, ends };
}

test("local search meets more violated cliques than one move weighs", () => {
  const { cover } = coverOfPaths(1100, 0);
  expect(cover.violations).toBe(2200);
  expect(cover.satisfy(1100, 20_000, UNINTERRUPTED)).toBe(true);
  expect([cover.cost, cover.violations]).toEqual([1100, 0]);
});

test.for(range(6))("guidance reaches the vertices that are removed already (%i)", (spared) => {
  const { cover, ends } = coverOfPaths(3);
  const favoured = ends.filter((_, i) => i !== spared);
  cover.guide({ variables: favoured, values: favoured.map(() => 1) }, 1);
  cover.satisfy(5, 1, UNINTERRUPTED);
  expect(ends.filter((v) => cover.policy().includes(v))).toEqual(favoured);
});

test("local search mends a policy that is too large to scan whole", () => {
  const { cover } = coverOfPaths(1100);
  expect(cover.cost).toBe(2200);
  cover.improve(0, 5000, UNINTERRUPTED);
  expect([cover.cost, cover.violations]).toEqual([1100, 0]);
});

test("a repairing sweep keeps the budget, and is clear only if its policy reaches the level", () => {
  forGraphs(smallGraphs(30), 200, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random);
    const kernel = kernelOf(graph, costs);
    const cover = new Cover(kernel.variables);
    for (const _ of range(4)) {
      const level = below(cliqueNumber(graph) + 1);
      const budget = below(
        costOf(
          range(graph.vertices),
          costs.map((cost) => Math.min(cost, 5)),
        ) + 1,
      );
      cover.reset(level, [], 1e6);
      cover.writeTo(kernel.scratch);
      const found = sweep(kernel, { goal: "integer", level, repair: { cover, budget } });
      expectCuts(graph, found.cliques);
      expect(costOf(cover.policy(), costs)).toBeLessThanOrEqual(budget);
      if (found.clear) expect(cliqueNumber(graph, cover.policy())).toBeLessThanOrEqual(level);
      else expect(found.cliques.length).toBeGreaterThan(0);
      expect(sweep(kernel, { goal: "largest", level }).level).toBe(
        Math.max(level, cliqueNumber(graph, cover.policy())),
      );
    }
  });
});
