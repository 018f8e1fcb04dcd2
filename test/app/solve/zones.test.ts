import fc from "fast-check";
import { expect, test } from "vitest";
import { block, curve, maximumClique, solve, verify } from "../../../app/index.js";
import { expectCertified, kindsAtRoot, newPath } from "../../core/certificate/files.js";
import { cliqueNumber, levelCosts } from "../../support/brute-force.js";
import { randomSource, range, seeded, seeds, smallGraphs } from "../../support/graphs.js";
import { woven, zoned } from "../../support/zones.js";
import { expectOptimal } from "./support.js";

const [COUNT, SIZE] = [10, 30];
const INPUT = woven(COUNT, SIZE, 0.6, 400, 1);
const GRAPH = zoned(INPUT, COUNT, (u) => Math.floor(u / SIZE));

test("with any zones, a curve, a target and the clique number equal brute force, and are certified", async () => {
  const property = fc.asyncProperty(smallGraphs(12, 1), seeds, async (input, seed) => {
    const random = randomSource(seed);
    const graph = zoned(input, 3, () => Math.floor(3 * random()));
    const costs = levelCosts(input);
    const certificate = newPath();
    const result = await curve(graph, { budgets: range(input.vertices + 1), certificate, workers: 1 });
    expect(result.points.map(({ lowerBound, upperBound }) => [lowerBound, upperBound])).toEqual(
      result.points.map(({ budget }) => range(2).map(() => costs.findIndex((cost) => cost <= budget))),
    );
    await expectCertified(graph, certificate, result);
    expect(await block(graph, { target: 1, workers: 1 })).toMatchObject({ lowerBound: costs[1], upperBound: costs[1] });
    expect((await maximumClique(graph, { workers: 1 })).cliqueNumber).toBe(cliqueNumber(input));
  });
  await fc.assert(property, seeded(6));
});

test("zones give the optimum of the whole graph, as a sum that a checkpoint keeps", async () => {
  const { upperBound } = await solve(INPUT, { budget: 40 });
  const options = { budget: 40, checkpoint: newPath("run.ckpt") };
  expectOptimal(INPUT, await solve(GRAPH, options), upperBound);
  // A checkpoint does not depend on the zones.
  for (const graph of [GRAPH, INPUT]) {
    const certificate = newPath();
    const resumed = await solve(graph, { ...options, certificate, timeLimit: 0 });
    expectOptimal(INPUT, resumed, upperBound);
    await expectCertified(graph, certificate, resumed);
    expect(kindsAtRoot(certificate)).toEqual(["sum"]);
  }
});

test("a protected clique across two zones makes a target infeasible", async () => {
  const graph = zoned(woven(1, 5, 1, 0, 1), 2, (u) => u % 2);
  expect(await block(graph, { target: 2, protect: [0, 1, 2] })).toMatchObject({ status: "infeasible" });
  expect(await solve(graph, { budget: 5, protect: [0, 1, 2] })).toMatchObject({ lowerBound: 3, upperBound: 3 });
});

test("verify finds a clique that a policy leaves across two zones", async () => {
  const graph = zoned(woven(1, 6, 1, 0, 1), 2, (u) => u % 2);
  const result = await solve(graph, { budget: 1 });
  const verdict = await verify(graph, { ...result, lowerBound: 4, upperBound: 4 });
  expect(verdict).toMatchObject({ valid: false, reason: expect.stringMatching(/leaves a clique of 5/) });
});
