import { expect, test } from "vitest";
import { block, curve, solve } from "../../../app/index.js";
import { expectCertified, kindsAtRoot, newPath } from "../../core/certificate/files.js";
import { disjointUnion, edgesOf, graphOf, graphWhere, range } from "../../support/graphs.js";
import { expectOptimal } from "./support.js";

// Breaking the edges of this ring with chords costs 14, and its relaxation says 8.5. Zero-half cuts close that gap slowly,
// and one tree for all the rings would have 2^40 leaves or more.
const [SIZE, COST, COUNT] = [17, 14, 40];
const RING = graphWhere(SIZE, (u, v) => [1, 2, 4, 8, 9, 13, 15, 16].includes(v - u));
const APART = disjointUnion(...range(COUNT).map(() => RING));
const HUB = APART.vertices;
const JOINED = graphOf(HUB + 1, [...edgesOf(APART), ...range(HUB).map((v) => [v, HUB] as const)]);

test.for([1, 2])(
  "a budget just short of many communities' cost is refuted by a sum, on %d threads",
  async (workers) => {
    const certificate = newPath();
    const result = await solve(JOINED, { budget: COST * COUNT, workers, certificate });
    expectOptimal(JOINED, result, 2);
    await expectCertified(JOINED, certificate, result);
    expect(kindsAtRoot(certificate)).toEqual(["sum"]);
  },
);

test("communities with costs share a protected hub, and a checkpoint keeps their sum", async () => {
  const costs = new Map(range(HUB).map((v) => [v, 1 + Math.floor(v / SIZE)]));
  const options = { target: 2, costs, protect: [HUB], checkpoint: newPath("run.ckpt") };
  const answer = { status: "optimal", upperBound: (COST * COUNT * (COUNT + 1)) / 2 };
  expect(await block(JOINED, options)).toMatchObject(answer);
  const certificate = newPath();
  const resumed = await block(JOINED, { ...options, certificate, timeLimit: 0 });
  expect(resumed).toMatchObject(answer);
  await expectCertified(JOINED, certificate, resumed);
  expect(kindsAtRoot(certificate)).toEqual(["sum"]);
});

test("a curve through the communities' cost is proven on both sides of it", async () => {
  const certificate = newPath();
  const result = await curve(APART, { budgets: [COST * COUNT - 10, COST * COUNT - 1, COST * COUNT], certificate });
  expect(result.points.map(({ lowerBound, upperBound }) => [lowerBound, upperBound])).toEqual(
    [2, 2, 1].map((n) => [n, n]),
  );
  await expectCertified(APART, certificate, result);
});
