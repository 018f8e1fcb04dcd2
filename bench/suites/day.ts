import { rmSync, statSync } from "node:fs";
import { Recorder } from "../../app/checkpoint/recorder.js";
import { identify, snapshot } from "../../app/checkpoint/snapshot.js";
import { toPrepared } from "../../app/input.js";
import { Instance } from "../../app/instance.js";
import type { Run } from "../../coordinator/run.js";
import type { Clock } from "../../runtime/clock.js";
import { FileStore } from "../../runtime/stores/file-store.js";
import { instanceNamed } from "../expected.js";
import { failing } from "../faults.js";
import { markdownTable } from "../markdown.js";
import { resultPath } from "../results.js";
import { simulate } from "../simulate.js";
import type { Suite, Verdict } from "../suite.js";

const NAME = "dimacs/sanr200_0.9 k=40";
/** The run is told that lower levels are out of reach. Each tree has a frontier of its own size, so one must fill the hour. */
const LEVEL = 30;
const WORKERS = 16;
const DAY = 86_400;
/** Of real time. */
const TIME_LIMIT = 3600;
const SAMPLES = 10;
const MEBIBYTE = 2 ** 20;
/** Lower than the default, so that an hour goes well past it. */
const PROOF_MEBIBYTES = 256;

type Sample = Record<
  "simulated s" | "tree nodes" | "proof MiB" | "checkpoint MiB" | "open subtrees" | "pool MiB",
  number
>;

function sampleOf(run: Run, clock: Clock, checkpoint: string): Sample {
  const inMebibytes = (bytes: number): number => Number((bytes / MEBIBYTE).toFixed(1));
  return {
    "simulated s": Math.round(clock.now),
    "tree nodes": run.treeNodes,
    "proof MiB": inMebibytes(run.proofs.bytes),
    "checkpoint MiB": inMebibytes(statSync(checkpoint, { throwIfNoEntry: false })?.size ?? 0),
    "open subtrees": run.trees.reduce((sum, { frontier }) => sum + frontier.open.size, 0),
    "pool MiB": inMebibytes(run.pool.kept.reduce((sum, { byteLength }) => sum + byteLength, 0)),
  };
}

async function runDay(timeLimit: number): Promise<Verdict<Sample[]>> {
  const { path, budget } = instanceNamed(NAME);
  const instance = new Instance(await toPrepared(path));
  const identity = identify(instance, NAME);
  const checkpoint = resultPath("day.checkpoint");
  rmSync(checkpoint, { force: true });
  const store = new FileStore(checkpoint);
  await store.open();
  const samples: Sample[] = [];
  const wrong: string[] = [];
  const end = new AbortController();
  let recorder: Recorder | undefined;
  const watch = (run: Run, clock: Clock): void => {
    run.bounds.refute({ level: LEVEL - 1, budget, tree: ++run.lastTree }, "branch and cut");
    const state = (): Uint8Array => snapshot(run, identity, { seconds: clock.now, history: [] });
    recorder = new Recorder({
      store,
      snapshot: state,
      numbering: identity.numbering,
      fail: (error) => wrong.push(`${error}`),
    });
    run.proofs.store = (tree, piece) => recorder?.add(tree, piece);
    run.proofs.limitBytes = PROOF_MEBIBYTES * MEBIBYTE;
    const sample = (): void => {
      if (samples.push(sampleOf(run, clock, checkpoint)) === SAMPLES || clock.now >= DAY) end.abort();
    };
    const timer = setInterval(sample, (1000 * timeLimit) / SAMPLES).unref();
    end.signal.addEventListener("abort", () => clearInterval(timer));
  };
  const { lower, upper } = await simulate(instance.ordering.graph, budget, WORKERS, end.signal, watch).finally(
    async () => {
      end.abort();
      await recorder?.close();
      await store.close();
      rmSync(checkpoint, { force: true });
    },
  );
  const most = (column: keyof Sample, some = samples): number => Math.max(...some.map((each) => each[column]));
  const [earlier, later] = [samples.slice(0, SAMPLES / 2), samples.slice(SAMPLES / 2)];
  const missed = failing({
    "the proof limit was not reached": most("proof MiB") > 0.95 * PROOF_MEBIBYTES,
    "the proof passes its limit": most("proof MiB") <= PROOF_MEBIBYTES,
    "the checkpoint passes twice the limit": most("checkpoint MiB") < 2.1 * PROOF_MEBIBYTES,
    "the frontier doubles": most("open subtrees", later) < 2 * most("open subtrees", earlier),
  });
  return { cells: { bounds: `${lower}..${upper}` }, data: samples, missed, wrong };
}

export const day: Suite<Sample[]> = {
  name: "day",
  about:
    `A **simulated** day of sanr200_0.9 at a budget of 40 on ${WORKERS} workers, or as much of one as runs in an hour, with ` +
    `a checkpoint file and a proof limit of ${PROOF_MEBIBYTES} MiB. It begins at the tree of level ${LEVEL}.`,
  targets: "The proof stays within its limit, and the frontier of the second half within twice that of the first.",
  rows: () => [{ name: NAME, run: (_, { timeLimit = TIME_LIMIT }) => runDay(timeLimit) }],
  conclude: ([{ data }]) => ({ text: markdownTable(data) }),
};
