import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { curve, solve, verify } from "../../../app/index.js";
import { CONFIGURATIONS, type ConfigurationName } from "../../../coordinator/methods/clique-inter/configurations.js";
import { Lifting } from "../../../coordinator/methods/clique-inter/theta-lifting.js";
import { keeping, removal } from "../../../core/certificate/decisions.js";
import { PieceChecker } from "../../../core/certificate/piece-checker.js";
import type { ProofPiece } from "../../../core/certificate/proof.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { expectOptimal } from "../../app/solve/support.js";
import {
  cliqueNumber,
  interdictionOptimum,
  levelCosts,
  maximalCliques,
  neighbourSets,
} from "../../support/brute-force.js";
import { runCli, temporaryFolder } from "../../support/cli.js";
import { startCluster } from "../../support/cluster.js";
import {
  completeGraph,
  disjointUnion,
  graphWhere,
  randomGraph,
  randomSource,
  range,
  seeded,
  seeds,
  smallGraphs,
} from "../../support/graphs.js";

const method = "paper";
const NAMES = Object.keys(CONFIGURATIONS) as ConfigurationName[];
const runs = (count: number) => ({ ...seeded(count), endOnFailure: true, includeErrorInReport: true });

/** Its optimum is 2. */
function needingATree() {
  const graph = randomGraph(55, 0.2, 1);
  // Leaving no edge costs all but a largest independent set, which the relaxation is far from showing.
  const budget = 54 - cliqueNumber(graphWhere(55, (u, v) => !neighbourSets(graph)[u].has(v)));
  return { graph, budget };
}

test.for(NAMES)("the %s configuration proves the optimum that brute force finds", async (configuration) => {
  const property = fc.asyncProperty(smallGraphs(15), seeds, async (graph, seed) => {
    const budget = seed % (2 + (graph.vertices >> 1));
    const optimum = interdictionOptimum(graph, budget);
    const result = await solve(graph, { budget, method, configuration, workers: 1 + (seed % 2) });
    expectOptimal(graph, result, optimum);
    expect(result.stats.lmin).toBeLessThanOrEqual(optimum);
    if (CONFIGURATIONS[configuration].bounds) expect(result.stats.lmax).toBeGreaterThanOrEqual(optimum);
    else expect(result.stats).toMatchObject({ lmin: 0, lmax: null, reducedVertices: 0 });
  });
  await fc.assert(property, runs(8));
});

test.for([1, 2, 3])(
  "a curve with costs and protection agrees with brute force and has a certificate (%i)",
  async (seed) => {
    const graph = randomGraph(20, 0.6, seed);
    const random = randomSource(seed);
    const costs = range(20).map(() => (seed === 1 ? 1 : 1 + Math.floor(4 * random())));
    const protect = seed === 3 ? [0, 5] : [];
    const levels = levelCosts(graph, { costs, protect });
    const budgets = levels.filter((cost) => cost > 0 && cost < Infinity).flatMap((cost) => [cost - 1, cost]);
    const certificate = join(temporaryFolder(), "proof.jsonl");
    const prices = { costs: new Map(costs.entries()), protect };
    const result = await curve(graph, { budgets, method, certificate, workers: 2, ...prices });
    for (const { budget, lowerBound, upperBound } of result.points) {
      const optimum = levels.findIndex((cost) => cost <= budget);
      expect([lowerBound, upperBound]).toEqual([optimum, optimum]);
    }
    expect(await verify(graph, certificate, prices)).toMatchObject({ valid: true });
  },
);

test("a run that is stopped resumes from its checkpoint, and the certificate holds its tree", async () => {
  const { graph, budget } = needingATree();
  const [checkpoint, certificate] = ["run.ckpt", "proof.jsonl"].map((name) => join(temporaryFolder(), name));
  const options = { budget, method, checkpoint, workers: 2 } as const;
  const stop = new AbortController();
  await solve(graph, {
    ...options,
    signal: stop.signal,
    onProgress: (progress) => void (progress.type === "bounds" && progress.upperBound === 2 && stop.abort()),
  });
  const result = await solve(graph, { ...options, certificate });
  expectOptimal(graph, result, 2);
  expect(result.stats.resumed).toBe(true);
  expect(result.stats.treeNodes).toBeGreaterThan(0);
  expect(await verify(graph, certificate)).toMatchObject({ valid: true });
});

test("the checker accepts the fixings behind lifted cuts, at their level and below", () => {
  const { graph } = orderGraph(disjointUnion(...[4, 4, 4].map(completeGraph)));
  const [first, second, third] = maximalCliques(graph);
  const costs = new Float64Array(12).fill(1);
  const checker = new PieceChecker(new VertexProblem(graph, costs));
  const lifting = new Lifting(listCliques([first, second]), new VertexProblem(graph, costs), 2);
  const justify = (path: number[]) => lifting.justify(0, path, range(12), { level: 3, budget: 2 }) as ProofPiece;
  expect(lifting.support(Uint32Array.from(third))).toHaveLength(0);
  for (const level of [3, 2])
    expect(checker.check(justify([]), [], { level, budget: 2 })).toEqual([third.map(keeping)]);
  expect(() => checker.check(justify([]), [], { level: 4, budget: 2 })).toThrow(/do not force/);
  const wasteful = [removal(third[0])];
  expect(checker.check(justify(wasteful), wasteful, { level: 3, budget: 2 })).toEqual([]);
  expect(justify(third.map(keeping))).toBeUndefined();
});

test("lifting loses nothing to a cost that one float cannot hold", () => {
  const { graph } = orderGraph(disjointUnion(...[4, 4, 4].map(completeGraph)));
  const [first, second, third] = maximalCliques(graph);
  const costs = new Float64Array(12).fill(999_999_999);
  const question = { level: 3, budget: 2 * costs[0] };
  const lifting = new Lifting(listCliques([first, second]), new VertexProblem(graph, costs), question.budget);
  expect(lifting.support(Uint32Array.from(third))).toHaveLength(0);
  const piece = lifting.justify(0, [], range(12), question) as ProofPiece;
  expect(new PieceChecker(new VertexProblem(graph, costs)).check(piece, [], question)).toEqual([third.map(keeping)]);
});

test.for([
  ["full", true],
  ["no-bounds", false],
] as const)("the summary of the %s configuration gives first bounds only if it has them", async ([name, has]) => {
  const { stdout } = await runCli([
    "solve",
    "examples/harbour.csv",
    "-k",
    "1",
    "--method",
    method,
    "--configuration",
    name,
  ]);
  expect(stdout).toMatch(/optimal/);
  expect(stdout.includes("First bounds")).toBe(has);
});

test("a run ends by itself when the bounds meet while greedy policies are still being separated", async () => {
  const property = fc.asyncProperty(seeds, async (seed) => {
    const graph = randomGraph(50, 0.3, seed);
    const result = await solve(graph, { budget: 5, method, workers: 2 });
    expectOptimal(graph, result, result.upperBound);
  });
  await fc.assert(property, runs(8));
});

test("nodes of a cluster can do all the separating and the branching, with no heuristic node", async () => {
  const cluster = await startCluster(["separator", "branch"]);
  onTestFinished(() => cluster.stop());
  const { graph, budget } = needingATree();
  const result = await solve(graph, { budget, method, nats: cluster.url, workers: 0 });
  expectOptimal(graph, result, 2);
  expect(result.stats.workers.map(({ role }) => role)).toEqual(expect.arrayContaining(["separator", "branch"]));
});

test("ℓmin comes from disjoint maximum cliques, and the reduction removes what lies outside its core", async () => {
  const graph = disjointUnion(...[7, 6, 6, 4, 3].map(completeGraph));
  const { stats } = await solve(graph, { budget: 7, method, workers: 1 });
  expect(stats).toMatchObject({ lmin: 4, reducedVertices: 7 });
});

test("every policy within the budget meets every lifted cut", () => {
  let lifted = 0;
  const property = fc.property(smallGraphs(9, 3), seeds, (graph, seed) => {
    const random = randomSource(seed);
    const costs = Float64Array.from(range(graph.vertices), () => (seed % 2 ? 1 : 1 + Math.floor(3 * random())));
    const budget = 1 + (seed % 5);
    const cliques = maximalCliques(graph).sort((a, b) => b.length - a.length);
    const disjoint: number[][] = [];
    for (const clique of cliques) if (!disjoint.flat().some((v) => clique.includes(v))) disjoint.push(clique);
    const lifting = new Lifting(listCliques(disjoint), new VertexProblem(graph, costs), budget);
    const supports = cliques.map((clique) => lifting.support(Uint32Array.from(clique)));
    lifted += cliques.filter((clique, i) => clique.length - supports[i].length > 1).length;
    for (let set = 0; set < 2 ** graph.vertices; set++) {
      const policy = range(graph.vertices).filter((v) => (set >> v) & 1);
      if (policy.reduce((total, v) => total + costs[v], 0) > budget) continue;
      const demanded = cliques.map((clique, i) => clique.length - supports[i].filter((v) => (set >> v) & 1).length);
      expect(cliqueNumber(graph, policy)).toBeGreaterThanOrEqual(Math.max(...demanded));
    }
  });
  fc.assert(property, runs(150));
  expect(lifted).toBeGreaterThan(10);
});

test.for([
  ["block --target 3 --method paper", /block cannot use it/],
  ["solve -k 1 --configuration basic", /--method paper/],
  ["solve -k 1 --method magic", /level, paper/],
] as const)("%s is refused", async ([args, message]) => {
  const outcome = await runCli([...args.split(" "), "examples/harbour.csv"]);
  expect(outcome).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});
