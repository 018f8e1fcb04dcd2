import fc from "fast-check";
import { expect, test } from "vitest";
import { block } from "../../../app/index.js";
import { levelCost } from "../../support/brute-force.js";
import { randomGraph, randomSource, range, seeded, seeds } from "../../support/graphs.js";

test("costs near 10⁹ that differ by single units are told apart", async () => {
  const property = fc.asyncProperty(seeds, async (seed) => {
    const [graph, random] = [randomGraph(18, 0.6, seed), randomSource(seed)];
    const costs = range(18).map(() => 1e9 - Math.floor(50 * random()));
    const least = levelCost(graph, 2, { costs });
    expect(await block(graph, { target: 2, costs: { ...costs }, workers: 1 })).toMatchObject({
      status: "optimal",
      upperBound: least,
    });
  });
  await fc.assert(property, seeded(4));
});

test("a dense graph's target has a policy that keeps far more than the target, before the tree begins", async () => {
  const stop = new AbortController();
  const onProgress = ({ upperBound, foundBy }) => foundBy === "trimming" && upperBound <= 160 && stop.abort();
  const result = await block(randomGraph(200, 0.9, 1), { target: 20, workers: 1, signal: stop.signal, onProgress });
  expect(result.policy.length).toBeLessThanOrEqual(160);
});
