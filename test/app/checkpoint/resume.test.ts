import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { Recorder } from "../../../app/checkpoint/recorder.js";
import { block, curve, InputError, maximumClique, readGraph, solve } from "../../../app/index.js";
import { step } from "../../../core/certificate/proof.js";
import { Checkpoint, encode } from "../../../proto/index.js";
import { encodePiece } from "../../../proto/pieces.js";
import { header, record, STATE } from "../../../runtime/stores/record-file.js";
import { Spool } from "../../../runtime/stores/spool.js";
import { expectCertified, fixture, kindsAtRoot, newPath } from "../../core/certificate/files.js";
import { runCli, runJson, startCli, temporaryFile } from "../../support/cli.js";
import {
  completeGraph,
  dimacsText,
  disjointUnion,
  linkedRings,
  petersenGraph,
  randomGraph,
  range,
} from "../../support/graphs.js";
import { copyOfFixture, savedState } from "./support.js";

afterEach(() => vi.restoreAllMocks());

/** Far out of reach at a budget of 80, though its bounds move at once. */
const HARD = randomGraph(200, 0.6, 1);
const STORED = { costs: { n1: 2, Zoë: 3, 9: 2 }, protect: ["007", "n5"], target: 3, workers: 1 };

const storedCheckpoint = () => copyOfFixture("block-v1.ckpt");

test("a run resumes after its time limit with its bounds, cuts and history", async () => {
  const options = { budget: 80, workers: 1, checkpoint: newPath() };
  let first = await solve(HARD, { ...options, timeLimit: 0 });
  expect(first.stats.resumed).toBe(false);
  for (let timeLimit = 0.5; first.lowerBound === 0; timeLimit *= 2)
    first = await solve(HARD, { ...options, timeLimit });
  const { status, lowerBound, upperBound, policy, stats } = first;
  const second = await solve(HARD, { ...options, timeLimit: 0 });
  expect(second).toMatchObject({ status, lowerBound, upperBound, policy, stats: { resumed: true, cuts: stats.cuts } });
  expect(second.stats.history.slice(0, stats.history.length)).toEqual(stats.history);
});

test("a live coordinator keeps a second out, and after kill -9 the bounds are no worse than last reported", async () => {
  const checkpoint = newPath();
  const args = [
    "solve",
    temporaryFile("hard.clq", dimacsText(HARD)),
    "-k",
    "80",
    "--workers",
    "1",
    "--checkpoint",
    checkpoint,
  ];
  const first = startCli(args);
  await first.waitFor(/disjoint cliques|root LP/);
  expect(await runCli(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(/another live coordinator/) });
  first.child.kill("SIGKILL");
  const lines = [...(await first.finished).stderr.matchAll(/^ *[\d.]+s +(\d+) +(\d+) .*\n/gm)];
  const [, lower, upper] = lines.at(-1).map(Number);
  const resumed = await runJson([...args, "--time-limit", "0"]);
  expect(resumed.stats.resumed).toBe(true);
  expect(lower).toBeGreaterThan(0);
  expect(resumed.lowerBound).toBeGreaterThanOrEqual(lower);
  expect(resumed.upperBound).toBeLessThanOrEqual(upper);
});

test("an improvement is reported only once it is saved", async () => {
  const checkpoint = newPath();
  const copies = [];
  const graph = randomGraph(30, 0.6, 1);
  const onProgress = (progress) => copies.push([progress, temporaryFile("copy.ckpt", readFileSync(checkpoint))]);
  await solve(graph, { budget: 6, workers: 1, checkpoint, onProgress });
  expect(copies.length).toBeGreaterThan(2);
  for (const [progress, copy] of copies) {
    const resumed = await solve(graph, { budget: 6, workers: 1, checkpoint: copy, timeLimit: 0 });
    expect(resumed.lowerBound).toBeGreaterThanOrEqual(progress.lowerBound);
    expect(resumed.upperBound).toBeLessThanOrEqual(progress.upperBound);
  }
});

test("a tree that is finished across several resumptions verifies", async () => {
  const graph = randomGraph(64, 0.5, 1);
  const options = { target: 3, workers: 2, checkpoint: newPath(), certificate: newPath() };
  let treeNodes = 0;
  const { add } = Recorder.prototype;
  for (const _ of range(2)) {
    const stop = new AbortController();
    const spy = vi.spyOn(Recorder.prototype, "add").mockImplementation(function (tree, piece) {
      add.call(this, tree, piece);
      stop.abort();
    });
    const part = await block(graph, { ...options, signal: stop.signal });
    spy.mockRestore();
    expect(part.status).toBe("interrupted");
    expect(part.stats.treeNodes).toBeGreaterThan(treeNodes);
    await expectCertified(graph, options.certificate, part);
    treeNodes = part.stats.treeNodes;
  }
  const result = await block(graph, options);
  expect(result).toMatchObject({ status: "optimal", stats: { resumed: true } });
  expect(await expectCertified(graph, options.certificate, result)).toBeGreaterThan(1);
  expect(await savedState(options.checkpoint)).toMatchObject({ lastTree: 1 });
});

test("the stored version-1 checkpoint resumes in mid-tree, and the finished tree verifies", async () => {
  const graph = await readGraph(fixture("mixed.csv"));
  const options = { ...STORED, checkpoint: storedCheckpoint(), certificate: newPath() };
  const saved = await savedState(options.checkpoint);
  expect(saved.trees[0].nextSubtree).toBeGreaterThan(1);
  const opened = await block(graph, { ...options, timeLimit: 0 });
  expect(opened).toMatchObject({ status: "time-limit", stats: { resumed: true, treeNodes: saved.treeNodes } });
  const result = await block(graph, options);
  expect(result).toMatchObject({ status: "optimal", upperBound: 23 });
  await expectCertified(graph, options.certificate, result);
  expect(await savedState(options.checkpoint)).toMatchObject({ lastTree: saved.lastTree, trees: [] });
});

test("the stored version-2 checkpoint gives its answer and its certificate with no work", async () => {
  const graph = await readGraph(fixture("mixed.csv"));
  const checkpoint = copyOfFixture("block-v2.ckpt");
  const options = { ...STORED, checkpoint, certificate: newPath(), timeLimit: 0 };
  const result = await block(graph, options);
  expect(result).toMatchObject({ status: "optimal", upperBound: 23, stats: { resumed: true } });
  expect(await expectCertified(graph, options.certificate, result)).toBeGreaterThan(1);
});

test.for([
  ["sum-v3", disjointUnion(...range(20).map(petersenGraph)), 120, "sum"],
  ["halves-v4", linkedRings(100, 1), 300, "leaf"],
] as const)("the stored checkpoint and certificate %s both give their proof", async ([name, graph, cost, kind]) => {
  const checkpoint = copyOfFixture(`${name}.ckpt`);
  const certificate = newPath();
  const result = await block(graph, { target: 1, workers: 1, checkpoint, certificate, timeLimit: 0 });
  expect(result).toMatchObject({ status: "optimal", upperBound: cost, stats: { resumed: true } });
  for (const path of [certificate, fixture(`${name}.cert`)]) {
    await expectCertified(graph, path, result);
  }
  expect([kindsAtRoot(fixture(`${name}.cert`)), kindsAtRoot(certificate)]).toEqual([[name.split("-")[0]], [kind]]);
});

test("a finished curve, clique or infeasible block resumes to the same answer with no work", async () => {
  const graph = randomGraph(20, 0.6, 2);
  for (const run of [
    (options) => curve(graph, { ...options, budgets: [1, 4, 9] }),
    (options) => maximumClique(graph, options),
    (options) => block(graph, { ...options, target: 2, protect: range(15) }),
  ]) {
    const options = { workers: 1, checkpoint: newPath("run.ckpt") };
    const { stats: _, ...answer } = await run(options);
    expect(await run({ ...options, timeLimit: 0 })).toMatchObject({ ...answer, stats: { resumed: true, workers: [] } });
    expect(readdirSync(dirname(options.checkpoint))).toEqual(["run.ckpt"]);
  }
});

async function expectRefused(checkpoint: string, attempt: () => Promise<unknown>, message: RegExp): Promise<void> {
  const before = readFileSync(checkpoint);
  const error = await attempt().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect((error as Error).message).toMatch(message);
  expect(readFileSync(checkpoint).equals(before)).toBe(true);
  expect(readdirSync(dirname(checkpoint))).toEqual(["run.ckpt"]);
}

test.for([
  ["graph", (_, options) => block(completeGraph(4), { ...options, costs: {}, protect: [] }), /another graph/],
  ["target", (graph, options) => block(graph, { ...options, target: 2 }), /blocking down to 3, not blocking down to 2/],
  ["command", (graph, options) => solve(graph, { ...options, budget: 3 }), /another problem/],
  ["cost", (graph, options) => block(graph, { ...options, costs: { ...STORED.costs, n1: 3 } }), /other costs/],
  ["protection", (graph, options) => block(graph, { ...options, protect: ["007"] }), /other protected/],
] as const)("a checkpoint is refused for another %s, and left as it is", ([, run, message]) => {
  const checkpoint = storedCheckpoint();
  return expectRefused(checkpoint, () => run(fixture("mixed.csv"), { ...STORED, checkpoint }), message);
});

test.for([
  ["is of a later version", (state) => Object.assign(state, { version: 6 }), /later release/],
  ["removes no vertex of the graph", (state) => state.incumbents.at(-1).policy.push(99), /damaged/],
  ["has a leaf that does not hold", (state) => state.proofs.map((proof) => proof.question.budget++), /does not hold/],
  ["has a history that is no list", (state) => Object.assign(state, { history: "7" }), /damaged/],
  ["has an open subtree off the graph", (state) => state.trees[0].open[0].decisions.push(999), /damaged/],
] as const)("a state that %s is refused, though its checksums fit", async ([, change, message]) => {
  const checkpoint = storedCheckpoint();
  const state = await savedState(checkpoint);
  change(state);
  const bytes = record(STATE, encode(Checkpoint, state));
  writeFileSync(checkpoint, Buffer.concat([header(header(0).length + bytes.length), bytes]));
  await expectRefused(checkpoint, () => block(fixture("mixed.csv"), { ...STORED, checkpoint, timeLimit: 5 }), message);
});

test("a file that is no checkpoint exits with 2 and is not overwritten", async () => {
  const notes = temporaryFile("notes.txt", "my notes\n");
  const { code, stderr } = await runCli(["solve", "examples/harbour.csv", "-k", "1", "--checkpoint", notes]);
  expect([code, readFileSync(notes, "utf8")]).toEqual([2, "my notes\n"]);
  expect(stderr).toMatch(/is not a checkpoint/);
});

test("the state is saved within 30 s though nothing improves", async () => {
  vi.useFakeTimers();
  const save = vi.fn(async () => {});
  const recorder = new Recorder({
    store: { save } as never,
    snapshot: () => Uint8Array.of(1),
    fail: vi.fn(),
  });
  await vi.advanceTimersByTimeAsync(29_000).finally(() => vi.useRealTimers());
  await recorder.close();
  expect(save).toHaveBeenCalledWith(Uint8Array.of(1), []);
});

test("without a checkpoint, pieces that outgrow memory go to disk and come back in order", async () => {
  const path = newPath();
  const store = new Spool(path, "proof.cert");
  const recorder = new Recorder({ store, fail: vi.fn() });
  for (const subtree of range(11)) {
    recorder.add(subtree % 2, encodePiece({ subtree, cliques: new Uint32Array(1 << 20), steps: [step(0)] }));
    if (subtree % 3 === 0) await recorder.checkpoint();
  }
  await recorder.checkpoint();
  const subtrees = [];
  for await (const { subtree } of recorder.piecesOf(0)) subtrees.push(subtree);
  let stored = 0;
  for await (const { length } of store.segments()) stored += length;
  // It has no name, so a process that is killed leaves nothing.
  expect(existsSync(path)).toBe(false);
  await store.close();
  expect(subtrees).toEqual([0, 2, 4, 6, 8, 10]);
  expect(stored).toBeGreaterThan(1 << 24);
});
