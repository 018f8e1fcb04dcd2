import fc from "fast-check";
import { expect, test } from "vitest";
import { maximumClique, solve } from "../../../app/index.js";
import { cliqueNumber, interdictionOptimum, isClique, levelCosts, neighbourSets } from "../../support/brute-force.js";
import {
  circulantGraph,
  disjointUnion,
  graphWhere,
  randomGraph,
  seeded,
  seededInFull,
  seeds,
  smallGraphs,
} from "../../support/graphs.js";
import { expectOptimal } from "./support.js";

const workerCounts = fc.noBias(fc.integer({ min: 1, max: 3 }));

test("a solve on one to three threads proves the optimum that brute force finds", async () => {
  const property = fc.asyncProperty(smallGraphs(18), seeds, workerCounts, async (graph, seed, workers) => {
    const budget = seed % (2 + (graph.vertices >> 1));
    const optimum = interdictionOptimum(graph, budget);
    const result = await solve(graph, { budget, workers, seed });
    expectOptimal(graph, result, optimum);
    expect(result.cliqueNumber).toBe(cliqueNumber(graph));
    expect(result.stats.lmin).toBeLessThanOrEqual(optimum);
    expect(result.stats.lmax).toBeGreaterThanOrEqual(optimum);
  });
  await fc.assert(property, { ...seeded(40), endOnFailure: true, includeErrorInReport: true });
});

const SQUARES = new Set([1, 2, 4, 8, 9, 13, 15, 16]);
const PALEY = graphWhere(17, (u, v) => SQUARES.has(v - u));

test.for([1, 2, 3])("with %i threads, branching closes the gaps that the relaxation leaves", async (workers) => {
  let treeNodes = 0;
  for (const graph of [PALEY, circulantGraph(20, 0.6, workers), randomGraph(20, 0.6, workers)]) {
    // One short of a level's cost is the hardest budget to refute, and that cost is the hardest to meet.
    for (const budget of levelCosts(graph)
      .slice(1, 3)
      .flatMap((cost) => [cost - 1, cost])
      .filter((each) => each >= 0)) {
      const result = await solve(graph, { budget, workers });
      expectOptimal(graph, result, interdictionOptimum(graph, budget));
      treeNodes += result.stats.treeNodes;
    }
  }
  expect(treeNodes).toBeGreaterThan(0);
});

test("in larger graphs, a deep tree finds that leaving no edge costs all but a largest independent set", async () => {
  let treeNodes = 0;
  const property = fc.asyncProperty(seeds, workerCounts, async (seed, workers) => {
    const graph = randomGraph(80, 0.2, seed);
    const cost = 80 - cliqueNumber(graphWhere(80, (u, v) => !neighbourSets(graph)[u].has(v)));
    const [short, enough] = [
      await solve(graph, { budget: cost - 1, workers, seed }),
      await solve(graph, { budget: cost, workers, seed }),
    ];
    expectOptimal(graph, short, 2);
    expectOptimal(graph, enough, 1);
    treeNodes += short.stats.treeNodes;
  });
  await fc.assert(property, { ...seededInFull(3), endOnFailure: true, includeErrorInReport: true });
  expect(treeNodes).toBeGreaterThan(50);
});

test.for([1, 2, 3])("components share one budget, with %i threads", async (workers) => {
  const parts = [0.5, 0.7, 0.9, 0.3].map((density) => randomGraph(12, density, workers));
  const graph = disjointUnion(...parts);
  const costAt = (level: number) => parts.reduce((sum, part) => sum + (levelCosts(part)[level] ?? 0), 0);
  expectOptimal(graph, await solve(graph, { budget: costAt(3), workers }), 3);
  expectOptimal(graph, await solve(graph, { budget: costAt(3) - 1, workers }), 4);
});

test("maximumClique returns a clique of the clique number", async () => {
  const property = fc.asyncProperty(smallGraphs(60), workerCounts, async (graph, workers) => {
    const result = await maximumClique(graph, { workers });
    expect(result).toMatchObject({ status: "optimal", cliqueNumber: cliqueNumber(graph) });
    expect(result.clique).toHaveLength(cliqueNumber(graph));
    expect(isClique(graph, result.clique.map(Number))).toBe(true);
  });
  await fc.assert(property, { ...seeded(15), endOnFailure: true, includeErrorInReport: true });
});
