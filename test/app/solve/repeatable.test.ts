import { expect, test } from "vitest";
import { block, campaign, curve, solve } from "../../../app/index.js";
import { runCli, temporaryFile } from "../../support/cli.js";
import { dimacsText, linkedRings, randomGraph } from "../../support/graphs.js";

const DENSE = randomGraph(125, 0.8, 7);

/** All of a result but the times that the wall clock gave. */
function course({ stats, ...answer }) {
  const history = stats.history.map((entry) => ({ ...entry, seconds: 0 }));
  return { ...answer, stats: { ...stats, seconds: 0, history } };
}

test.for([
  ["a dense graph", (options) => solve(DENSE, { budget: 25, ...options })],
  ["the published method", (options) => solve(randomGraph(60, 0.7, 3), { budget: 14, method: "paper", ...options })],
  ["a curve", (options) => curve(DENSE, { budgets: [12, 25], ...options })],
  ["a sparse graph's target", (options) => block(linkedRings(14, 1), { target: 1, ...options })],
] as const)("%s takes the same course under any workers, time limit and load", async ([, run]) => {
  const delay = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  const [first, second] = await Promise.all([
    run({ repeatable: true, seed: 5, workers: 1 }),
    run({ repeatable: true, seed: 5, workers: 3, timeLimit: 3600, onProgress: delay }),
  ]);
  expect(first.status).toBe("optimal");
  expect(first.stats.treeNodes).toBeGreaterThan(0);
  expect(course(second)).toEqual(course(first));
});

test("the command, the library and a campaign's row agree, and another seed takes another course", async () => {
  const path = temporaryFile("dense.clq", dimacsText(DENSE));
  const { stdout } = await runCli(["solve", path, "-k", "25", "--repeatable", "--json"]);
  const result = await solve(path, { budget: 25, repeatable: true });
  expect(course(JSON.parse(stdout))).toEqual(course(JSON.parse(JSON.stringify(result))));
  const study = temporaryFile("study.yaml", JSON.stringify({ graphs: [path], budgets: 25, repeatable: true }));
  const { cuts, treeNodes } = result.stats;
  expect((await campaign(study)).rows).toMatchObject([{ policy: result.policy, cuts, treeNodes }]);
  expect((await solve(path, { budget: 25, repeatable: true, seed: 1 })).stats.cuts).not.toBe(cuts);
});

test("the time limit still ends a repeatable run, with its best bounds", async () => {
  const result = await solve(randomGraph(300, 0.9, 1), { budget: 30, repeatable: true, timeLimit: 1 });
  expect(result.status).toBe("time-limit");
  expect(result.lowerBound).toBeLessThan(result.upperBound);
});

test("a repeatable run cannot use a cluster", async () => {
  const options = { budget: 1, repeatable: true, nats: "nats://127.0.0.1:1" };
  await expect(solve(DENSE, options)).rejects.toThrow(/--repeatable .* cannot use --nats/);
});
