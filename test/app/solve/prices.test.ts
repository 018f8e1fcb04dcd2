import fc from "fast-check";
import { expect, test } from "vitest";
import { block, curve, type Graph, solve, verify } from "../../../app/index.js";
import { LIMITS } from "../../../io/formats/limits.js";
import { expectCertified, newPath } from "../../core/certificate/files.js";
import { cliqueNumber, isClique, levelCosts } from "../../support/brute-force.js";
import { completeGraph, randomGraph, randomSource, range, seeded, seeds, smallGraphs } from "../../support/graphs.js";

const COSTS: Record<string, (random: () => number) => number> = {
  unit: () => 1,
  small: (random) => 1 + Math.floor(9 * random()),
  large: (random) => 1 + Math.floor(LIMITS.cost * random()),
  // They differ by less than a 32-bit float can tell.
  "at the limit": (random) => LIMITS.cost - Math.floor(4 * random()),
  mixed: (random) => Math.ceil(LIMITS.cost ** random()),
};

function problemOf(graph: Graph, kind: string, protectedShare: number, seed: number) {
  const random = randomSource(seed);
  const costs = range(graph.vertices).map(() => COSTS[kind](random));
  const protect = range(graph.vertices).filter(() => random() < protectedShare);
  const below = (limit: number) => Math.floor(limit * random());
  const options = {
    costs: new Map(costs.entries()),
    protect,
    seed,
    workers: 1 + below(2),
    certificate: newPath(),
    timeLimit: 60,
  };
  const costOf = (policy: string[]) => policy.reduce((total, v) => total + costs[v], 0);
  return { graph, options, below, costOf, cheapest: levelCosts(graph, { costs, protect }) };
}

type Problem = ReturnType<typeof problemOf>;

function forProblems(kind: string, runs: number, check: (problem: Problem) => Promise<void>): Promise<void> {
  const shares = fc.noBias(fc.constantFrom(0, 0, 0.15, 0.5));
  const property = fc.asyncProperty(smallGraphs(17, 1), shares, seeds, (graph, share, seed) =>
    check(problemOf(graph, kind, share, seed)),
  );
  const parameters = seeded(runs);
  const seed = parameters.seed + 1000 * Object.keys(COSTS).indexOf(kind) + 100_000 * runs;
  return fc.assert(property, { ...parameters, seed, endOnFailure: true, includeErrorInReport: true });
}

/** Each level's cost and one less: the hardest budgets to meet and to refute. */
const edgeBudgets = ({ cheapest }: Problem) =>
  cheapest.flatMap((cost) => [cost - 1, cost]).filter((budget) => budget >= 0 && budget < Infinity);

function expectPolicy({ graph, options, costOf }: Problem, policy: string[], level: number, cost: number): void {
  expect(costOf(policy)).toBe(cost);
  expect(policy.filter((v) => options.protect.includes(Number(v)))).toEqual([]);
  expect(cliqueNumber(graph, policy.map(Number))).toBeLessThanOrEqual(level);
}

function expectOptimalPoint(problem: Problem, point): void {
  const optimum = problem.cheapest.findIndex((cost) => cost <= point.budget);
  expect(point).toMatchObject({ status: "optimal", lowerBound: optimum, upperBound: optimum });
  expect(point.cost).toBeLessThanOrEqual(point.budget);
  expectPolicy(problem, point.policy, optimum, point.cost);
  const removed = point.policy.map(Number);
  const needless = removed.filter((_, i) => cliqueNumber(problem.graph, removed.toSpliced(i, 1)) <= optimum);
  expect(needless).toEqual([]);
}

const KINDS = Object.keys(COSTS);

test.for(KINDS)("solve with %s costs and protection equals brute force, with no needless vertex", (kind) =>
  forProblems(kind, 3, async (problem) => {
    const { graph, options, below } = problem;
    const budgets = edgeBudgets(problem);
    const result = await solve(graph, { ...options, budget: budgets[below(budgets.length)] });
    expectOptimalPoint(problem, result);
    await expectCertified(graph, options.certificate, result);
    expect(await verify(graph, result, options)).toMatchObject({ valid: true, kind: "result" });
  }),
);

test.for(KINDS)("a curve with %s costs equals brute force at every point, and never rises", (kind) =>
  forProblems(kind, 4, async (problem) => {
    const { graph, options } = problem;
    const budgets = [2 ** 50, ...edgeBudgets(problem), 0];
    const result = await curve(graph, { ...options, budgets });
    expect(result.points.map(({ budget }) => budget)).toEqual(budgets.toSorted((a, b) => a - b));
    for (const point of result.points) expectOptimalPoint(problem, point);
    await expectCertified(graph, options.certificate, result);
  }),
);

test.for(["large", "at the limit", "mixed"])("the published method with %s costs equals brute force", (kind) =>
  forProblems(kind, 2, async (problem) => {
    const { graph, options } = problem;
    const result = await curve(graph, { ...options, method: "paper", budgets: edgeBudgets(problem) });
    for (const point of result.points) expectOptimalPoint(problem, point);
    await expectCertified(graph, options.certificate, result);
  }),
);

test.for(KINDS)("block with %s costs finds the least cost, or the protected clique that rules the target out", (kind) =>
  forProblems(kind, 5, async (problem) => {
    const { graph, options, cheapest, below } = problem;
    const target = below(cheapest.length + 1);
    const least = cheapest[target] ?? 0;
    const result = await block(graph, { ...options, target });
    if (least < Infinity) {
      expect(result).toMatchObject({ status: "optimal", target, lowerBound: least, upperBound: least });
      expectPolicy(problem, result.policy, target, least);
    } else {
      expect(result).toMatchObject({ status: "infeasible", lowerBound: null, upperBound: null, policy: [] });
      const clique = result.clique.map(Number);
      expect(clique.length).toBeGreaterThan(target);
      expect(isClique(graph, clique)).toBe(true);
      expect(options.protect).toEqual(expect.arrayContaining(clique));
    }
    await expectCertified(graph, options.certificate, result);
  }),
);

function stoppingAt(line: number) {
  const stop = new AbortController();
  let seen = 0;
  return { signal: stop.signal, onProgress: () => ++seen === line && stop.abort() };
}

test("block's bounds hold the least cost wherever the run is stopped, and are certified", async () => {
  const problem = problemOf(randomGraph(20, 0.7, 5), "small", 0.1, 5);
  const { graph, options, cheapest } = problem;
  const statuses = [];
  for (const ending of [{ timeLimit: 0 }, ...[1, 2, 3, 4, 6].map(stoppingAt)]) {
    const result = await block(graph, { ...options, ...ending, target: 3 });
    statuses.push(result.status);
    expect(result.lowerBound).toBeLessThanOrEqual(cheapest[3]);
    if (result.upperBound === null) expect(result.policy).toEqual([]);
    else expectPolicy(problem, result.policy, 3, result.upperBound);
    await expectCertified(graph, options.certificate, result);
  }
  expect(statuses.slice(0, 3)).toEqual(["time-limit", "interrupted", "interrupted"]);
});

test("a curve that is stopped early never rises, holds the optimum at each point, and is certified", async () => {
  const problem = problemOf(randomGraph(20, 0.7, 6), "small", 0.1, 6);
  const { graph, options, cheapest } = problem;
  const budgets = edgeBudgets(problem);
  for (const ending of [{ timeLimit: 0 }, ...[1, 2, 3].map((turn) => stoppingAt(turn * budgets.length + 1))]) {
    const result = await curve(graph, { ...options, ...ending, budgets });
    for (const bound of ["lowerBound", "upperBound"]) {
      const values = result.points.map((point) => point[bound]);
      expect(values).toEqual(values.toSorted((a, b) => b - a));
    }
    for (const { budget, lowerBound, upperBound, policy, cost } of result.points) {
      expect(lowerBound).toBeLessThanOrEqual(cheapest.findIndex((each) => each <= budget));
      expectPolicy(problem, policy, upperBound, cost);
    }
    await expectCertified(graph, options.certificate, result);
  }
});

test("a percentage is of the total cost, the protected vertices' included, and is rounded up", async () => {
  const result = await solve(completeGraph(4), { budget: "25%", costs: { 0: 10, 1: 2 }, protect: [0], workers: 1 });
  expect(result).toMatchObject({ budget: 4, cost: 4, upperBound: 1, policy: ["1", "2", "3"] });
});

test.for([
  [{ costs: { 9: 2 } }, /"9", which is not in the graph/],
  [{ protect: ["nobody"] }, /"nobody", which is not in the graph/],
  [{ costs: { 1: 0 } }, /cost of "1" must be whole/],
  [{ costs: { 1: 1.5 } }, /cost of "1" must be whole/],
  [{ costs: { 1: LIMITS.cost + 1 } }, /cost of "1" must be whole/],
] as const)("the options %j are refused", async ([options, message]) => {
  await expect(solve(completeGraph(3), { budget: 1, workers: 1, ...options })).rejects.toThrow(message);
});
