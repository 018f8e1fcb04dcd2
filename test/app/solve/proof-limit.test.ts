import { expect, test } from "vitest";
import { block, curve, InputError, solve, UnwrittenOutput } from "../../../app/index.js";
import { expectCertified, newPath } from "../../core/certificate/files.js";
import { runCli, temporaryFile } from "../../support/cli.js";
import { dimacsText, randomGraph, range } from "../../support/graphs.js";
import { readCheckpoint } from "../checkpoint/support.js";

/** At a budget of 16 its tree has about two hundred nodes, and at 17 a few thousand, in many pieces. */
const GRAPH = randomGraph(80, 0.7, 1);
const BUDGET = 16;
const KIBIBYTE = 1 / 1024;

const storedBytes = async (checkpoint: string) => {
  const { state, segments } = await readCheckpoint(checkpoint);
  return {
    counted: state.proofBytes,
    stored: segments.reduce((sum, { length }) => sum + length, 0),
    cutOff: state.cutOff.length,
  };
};

test("a checkpoint keeps no more than the limit, and a later run derives the rest for its certificate", async () => {
  const [unlimited, checkpoint, certificate] = [newPath(), newPath(), newPath()];
  const options = { budget: BUDGET + 1, repeatable: true };
  const whole = await solve(GRAPH, { ...options, checkpoint: unlimited });
  const all = await storedBytes(unlimited);
  expect(all.cutOff).toBe(0);
  const proofLimit = all.counted / 2 / 2 ** 20;
  const limited = await solve(GRAPH, { ...options, checkpoint, proofLimit });
  expect([limited.upperBound, limited.stats.treeNodes]).toEqual([whole.upperBound, whole.stats.treeNodes]);
  const some = await storedBytes(checkpoint);
  expect(some.cutOff).toBe(1);
  expect(some.counted).toBeGreaterThan(0);
  expect(some.stored).toBeLessThan(0.51 * all.stored);

  const told = [];
  const resumed = await solve(GRAPH, {
    budget: options.budget,
    checkpoint,
    certificate,
    timeLimit: 0,
    onDeriving: (result) => void told.push(result),
  });
  expect([told, resumed.status]).toEqual([[resumed], "optimal"]);
  expect(await expectCertified(GRAPH, certificate, resumed)).toBeGreaterThan(10);
  expect(await storedBytes(checkpoint)).toEqual(some);
});

test.for(range(6))("every kind of run is certified whatever the limit (%i)", async (seed) => {
  const graph = randomGraph(45 + (seed % 3), 0.6, 1 + (seed % 3));
  const certificate = newPath();
  let derived = 0;
  const options = {
    certificate,
    proofLimit: (seed >> 1) * KIBIBYTE,
    repeatable: true,
    seed,
    onDeriving: () => void derived++,
  };
  const least = await block(graph, { ...options, target: 3, costs: seed % 2 ? { 1: 3, 2: 2 } : {} });
  await expectCertified(graph, certificate, least);
  // The hardest budget is the one that just fails to reach the target.
  const budget = (await block(graph, { target: 3, workers: 1 })).upperBound - 1;
  const result = await (seed % 2
    ? solve(graph, { ...options, budget, method: "paper" })
    : curve(graph, { ...options, budgets: [5, budget] }));
  await expectCertified(graph, certificate, result);
  expect([least.status, result.status, derived > 0]).toEqual(["optimal", "optimal", true]);
});

test("a run that is stopped while it derives its proof keeps its answer", async () => {
  const stop = new AbortController();
  const options = {
    budget: BUDGET,
    proofLimit: 0,
    certificate: newPath(),
    signal: stop.signal,
    onDeriving: () => stop.abort(),
  };
  const error = await solve(GRAPH, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnwrittenOutput);
  expect([error.message, error.result.status]).toEqual([
    expect.stringMatching(/certificate was not written/),
    "optimal",
  ]);
});

test("the command prints its answer once, and says that it is deriving", async () => {
  const [path, certificate] = [temporaryFile("graph.clq", dimacsText(GRAPH)), newPath()];
  const args = ["solve", path, "-k", `${BUDGET}`, "--proof-limit", "0", "--certificate", certificate, "--json"];
  const { code, stdout, stderr } = await runCli(args);
  expect([code, JSON.parse(stdout).status, stderr]).toEqual([
    0,
    "optimal",
    expect.stringContaining("Deriving the proof"),
  ]);
  expect((await runCli(["verify", path, certificate])).code).toBe(0);
});

test.for([-1, Number.NaN, "5"])("a limit of %s is refused", async (proofLimit) => {
  await expect(solve(GRAPH, { budget: 1, proofLimit })).rejects.toThrow(InputError);
});
