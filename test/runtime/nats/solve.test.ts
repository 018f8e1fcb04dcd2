import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Graph, maximumClique, type SolveResult, solve } from "../../../app/index.js";
import { TASK_STREAM } from "../../../runtime/nats/names.js";
import { evaluatesLikeBruteForce, explainsLikeBruteForce, pricedGames } from "../../app/explain/support.js";
import { blocksLikeBruteForce, curvesLikeBruteForce, edgeGames, weightedGames } from "../../app/variants/support.js";
import { expectCertified, linesOf, newPath } from "../../core/certificate/files.js";
import { cliqueNumber, interdictionOptimum } from "../../support/brute-force.js";
import { runJson, temporaryFile } from "../../support/cli.js";
import { type LocalCluster, startCluster, until } from "../../support/cluster.js";
import {
  dimacsText,
  disjointUnion,
  graphOf,
  linkedRings,
  petersenGraph,
  randomGraph,
  range,
  seeded,
  smallGraphs,
} from "../../support/graphs.js";
import { woven, zoned } from "../../support/zones.js";
import { observe } from "./support.js";

let cluster: LocalCluster;
beforeAll(async () => {
  cluster = await startCluster(["separator", "separator", "heuristic", "branch"]);
});
afterAll(() => cluster?.stop());

function expectOptimal(graph: Graph, budget: number, result: SolveResult, optimum: number) {
  expect(result).toMatchObject({ status: "optimal", lowerBound: optimum, upperBound: optimum });
  expect(result.policy.length).toBeLessThanOrEqual(budget);
  expect(cliqueNumber(graph, result.policy.map(Number))).toBe(optimum);
}

test("solves over NATS equal brute force, several at a time, with and without a local worker", async () => {
  const problems = fc.tuple(smallGraphs(14), fc.nat(7), fc.nat(1));
  const holds = fc.asyncProperty(fc.array(problems, { minLength: 3, maxLength: 3 }), async (batch) => {
    const check = async ([graph, budget, workers]: [Graph, number, number]) => {
      const result = await solve(graph, { budget, workers, nats: cluster.url });
      expectOptimal(graph, budget, result, interdictionOptimum(graph, budget));
      expect(result.cliqueNumber).toBe(cliqueNumber(graph));
    };
    await Promise.all(batch.map(check));
  });
  await fc.assert(holds, seeded(25));
});

test("explain and evaluate over NATS equal brute force", async () => {
  await fc.assert(explainsLikeBruteForce(pricedGames, { nats: cluster.url }), seeded(3));
  await fc.assert(evaluatesLikeBruteForce(pricedGames, { nats: cluster.url }), seeded(2));
});

test("edges and weights over NATS equal brute force", async () => {
  for (const games of [edgeGames, weightedGames]) {
    await fc.assert(curvesLikeBruteForce(games, { nats: cluster.url }), seeded(4));
    await fc.assert(blocksLikeBruteForce(games, { nats: cluster.url }), seeded(2));
    await fc.assert(explainsLikeBruteForce(games, { nats: cluster.url }), seeded(2));
  }
});

test("communities that no single tree could prove are bounded apart over NATS, and certified", async () => {
  const graph = disjointUnion(...range(40).map(petersenGraph));
  const certificate = newPath();
  const result = await solve(graph, { budget: 6 * 40 - 1, nats: cluster.url, certificate });
  expectOptimal(graph, 6 * 40 - 1, result, 2);
  await expectCertified(graph, certificate, result);
});

test("separator nodes share their rounding cuts over NATS, and the proof is certified", async () => {
  const graph = linkedRings(100, 1);
  const certificate = newPath();
  const result = await solve(graph, { budget: 3 * 100 - 1, nats: cluster.url, certificate });
  expectOptimal(graph, 3 * 100 - 1, result, 2);
  await expectCertified(graph, certificate, result);
  expect(linesOf(certificate).some(({ cuts }) => cuts?.length > 0)).toBe(true);
});

test("a coordinator with no workers gets work from two separator processes and a heuristic process", async () => {
  const own = await startCluster(["separator", "separator", "heuristic"]);
  try {
    const graph = randomGraph(90, 0.7, 1);
    const file = temporaryFile("graph.clq", dimacsText(graph));
    const result = await runJson(["solve", file, "-k", "12", "--nats", own.url]);
    const policy = result.policy.map((label: string) => String(Number(label) - 1));
    expectOptimal(graph, 12, { ...result, policy }, (await solve(graph, { budget: 12, workers: 1 })).upperBound);
    const working = result.stats.workers.filter(
      ({ role, tasks }) => role !== "master" && role !== "branch" && tasks > 0,
    );
    const expected = own.nodes.map(({ role, log }) => [role, `${role}-${log.find(({ node }) => node)?.node}-1`]);
    expect(working.map(({ role, id }) => [role, id]).sort()).toEqual(expected.sort());
  } finally {
    await own.stop();
  }
});

test("a maximum clique is found over NATS", async () => {
  const graph = randomGraph(80, 0.6, 2);
  const result = await maximumClique(graph, { nats: cluster.url });
  expect(result).toMatchObject({ status: "optimal", cliqueNumber: cliqueNumber(graph) });
});

test("a graph above 2 MiB reaches the nodes, and no run leaves a task behind", async () => {
  // A complete bipartite graph has no triangle, so the answer is the small part's.
  const side = 760;
  const bipartite = graphOf(
    2 * side,
    range(side).flatMap((u) => range(side).map((v) => [u, side + v] as const)),
  );
  const small = randomGraph(14, 0.8, 3);
  const graph = disjointUnion(small, bipartite);
  expect(4 * graph.edges).toBeGreaterThan(2 * 2 ** 20);
  const result = await solve(graph, { budget: 3, nats: cluster.url });
  expectOptimal(small, 3, result, interdictionOptimum(small, 3));

  const { messagesIn } = await observe(cluster.url);
  await until(async () => (await messagesIn(TASK_STREAM)) === 0);
  expect(cluster.nodes.flatMap(({ log }) => log.filter(({ level }) => !(Number(level) < 40)))).toEqual([]);
});

test("the separator nodes share a graph's zones, and the proof is certified", async () => {
  const input = woven(24, 30, 0.6, 900, 1);
  const graph = zoned(input, 24, (u) => Math.floor(u / 30));
  const certificate = newPath();
  const result = await solve(graph, { budget: 100, nats: cluster.url, certificate });
  expectOptimal(input, 100, result, (await solve(input, { budget: 100 })).upperBound);
  await expectCertified(input, certificate, result);
  expect(result.stats.workers.filter(({ role }) => role === "separator")).toHaveLength(2);
});
