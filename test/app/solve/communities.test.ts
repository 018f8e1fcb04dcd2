import { expect, test } from "vitest";
import { block, curve, solve } from "../../../app/index.js";
import { expectCertified, kindsAtRoot, newPath } from "../../core/certificate/files.js";
import { disjointUnion, edgesOf, graphOf, petersenGraph, range } from "../../support/graphs.js";
import { expectOptimal } from "./support.js";

// Breaking a Petersen graph's edges costs 6, and its relaxation says 5. One tree for all would have 2^40 leaves or more.
const COUNT = 40;
const APART = disjointUnion(...range(COUNT).map(petersenGraph));
const HUB = APART.vertices;
const JOINED = graphOf(HUB + 1, [...edgesOf(APART), ...range(HUB).map((v) => [v, HUB] as const)]);

test.for([1, 2])(
  "a budget just short of many communities' cost is refuted by a sum, on %d threads",
  async (workers) => {
    const certificate = newPath();
    const result = await solve(JOINED, { budget: 6 * COUNT, workers, certificate });
    expectOptimal(JOINED, result, 2);
    await expectCertified(JOINED, certificate, result);
    expect(kindsAtRoot(certificate)).toEqual(["sum"]);
  },
);

test("communities with costs share a protected hub, and a checkpoint keeps their sum", async () => {
  const costs = new Map(range(HUB).map((v) => [v, 1 + Math.floor(v / 10)]));
  const options = { target: 2, costs, protect: [HUB], checkpoint: newPath("run.ckpt") };
  const answer = { status: "optimal", upperBound: 3 * COUNT * (COUNT + 1) };
  expect(await block(JOINED, options)).toMatchObject(answer);
  const certificate = newPath();
  const resumed = await block(JOINED, { ...options, certificate, timeLimit: 0 });
  expect(resumed).toMatchObject(answer);
  await expectCertified(JOINED, certificate, resumed);
  expect(kindsAtRoot(certificate)).toEqual(["sum"]);
});

test("a curve through the communities' cost is proven on both sides of it", async () => {
  const certificate = newPath();
  const result = await curve(APART, { budgets: [6 * COUNT - 10, 6 * COUNT - 1, 6 * COUNT], certificate });
  expect(result.points.map(({ lowerBound, upperBound }) => [lowerBound, upperBound])).toEqual(
    [2, 2, 1].map((n) => [n, n]),
  );
  await expectCertified(APART, certificate, result);
});
