import { expect, test } from "vitest";
import { block, solve } from "../../../app/index.js";
import { expectCertified, linesOf, newPath } from "../../core/certificate/files.js";
import { linkedRings } from "../../support/graphs.js";
import { savedState } from "../checkpoint/support.js";
import { expectOptimal } from "./support.js";

// The relaxation is half a vertex short for each ring, and the links keep the rings from falling into regions.
const COUNT = 100;
const RINGS = linkedRings(COUNT, 1);

const hasCuts = (path: string) => linesOf(path).some(({ cuts }) => cuts?.length > 0);

test.for([1, 2])("a budget just short of linked rings' cost is refuted by cuts, on %d threads", async (workers) => {
  const certificate = newPath();
  const result = await solve(RINGS, { budget: 3 * COUNT - 1, workers, certificate });
  expectOptimal(RINGS, result, 2);
  await expectCertified(RINGS, certificate, result);
  expect(hasCuts(certificate)).toBe(true);
});

test("a checkpoint keeps a proof with cuts, and the pool's cuts", async () => {
  const options = { target: 1, checkpoint: newPath("run.ckpt") };
  const answer = { status: "optimal", upperBound: 3 * COUNT };
  expect(await block(RINGS, options)).toMatchObject(answer);
  const certificate = newPath();
  const resumed = await block(RINGS, { ...options, certificate, timeLimit: 0 });
  expect(resumed).toMatchObject(answer);
  await expectCertified(RINGS, certificate, resumed);
  const { question, leaf } = (await savedState(options.checkpoint)).cutPool.at(-1);
  expect([question.level, leaf.cuts.length > COUNT / 2]).toEqual([1, true]);
  expect(hasCuts(certificate)).toBe(true);
});
