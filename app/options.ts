import { realpath } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../core/errors.js";
import { printable } from "../core/wording.js";
import { checkEndings, type OutputPaths } from "../io/endings.js";
import type { ReadOptions } from "../io/formats/read-options.js";
import { checkWritable } from "../io/output-file.js";
import type { Progress, TreeReading } from "../io/results.js";
import type { Log } from "../runtime/bus.js";
import type { MonitorOptions } from "../runtime/metrics/monitor.js";
import type { ClusterOptions } from "./cluster.js";
import type { MethodOptions } from "./method-options.js";
import type { PriceOptions } from "./price-options.js";

const MOST_WORKERS = 1024;

/** What every kind of run takes. The reading options apply when the graph is given as a path. */
export interface RunOptions extends ClusterOptions, MonitorOptions, ReadOptions {
  /** Seconds after which the run ends with its best bounds and the status `time-limit`. */
  timeLimit?: number;
  /** The `performance.now()` from which the time limit and the reported times count. The default is the call. */
  startedAt?: number;
  /** Local worker threads. The default is the cores available, or 0 with `nats`. */
  workers?: number;
  seed?: number;
  /** The MiB that this process may use. Caches get a part, and near the whole the run ends. The default is all there is. */
  memory?: number;
  /** Counts work in place of time, so that a run which ends by itself gives the same answer and counts each time. */
  repeatable?: boolean;
  /** A file that keeps the progress. The same file again resumes. On a cluster, `run` does this. */
  checkpoint?: string;
  /** Ends the run with its best bounds and the status `interrupted`. Rejects if the graph is still being read. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Called every second while a tree is searched, and with undefined when that ends. */
  onTree?: (reading: TreeReading | undefined) => void;
  /** A pino logger, or anything like one. It hears of dropped messages and of trouble with the cluster. */
  log?: Log;
}

export interface OutputOptions {
  /** Where to write the answer as one HTML page that needs no other file. */
  report?: string;
  /** Where to write the vertices and what became of each: a file that ends in .csv, .graphml or .gexf. */
  export?: string;
}

/** What `solve`, `explain`, `curve` and `block` take. */
export interface ProblemOptions extends RunOptions, PriceOptions, MethodOptions, OutputOptions {
  /** Where to write the proof of the bounds. */
  certificate?: string;
  /** The most MiB that a checkpoint or a certificate's spool keeps of finished subtrees. The default is 2048. */
  proofLimit?: number;
  /** Called with the result if the certificate's proof must be derived again first, which takes as long as it did before. */
  onDeriving?: (result: object) => void | Promise<void>;
}

export function requireWhole(flag: string, value: unknown, least: number, most: number): void {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`${flag} must be a whole number from ${least} to ${most}.`);
}

export function checkMemoryOption(memory: unknown): void {
  if (memory !== undefined) requireWhole("--memory", memory, 1, 2 ** 30);
}

export function checkOptions({
  timeLimit,
  workers,
  seed,
  nats,
  run,
  checkpoint,
  repeatable,
  memory,
  proofLimit,
}: ProblemOptions): void {
  if (proofLimit !== undefined && !(typeof proofLimit === "number" && proofLimit >= 0)) {
    throw new InputError("--proof-limit must be a number of MiB, 0 or more.");
  }
  checkMemoryOption(memory);
  if (repeatable !== undefined && typeof repeatable !== "boolean") {
    throw new InputError("The repeatable option must be true or false.");
  }
  if (repeatable && nats !== undefined) {
    throw new InputError(
      "--repeatable simulates its workers on this machine, so it cannot use --nats. Pass one of them.",
    );
  }
  if (timeLimit !== undefined && !(typeof timeLimit === "number" && timeLimit >= 0)) {
    throw new InputError("--time-limit must be a number of seconds, 0 or more.");
  }
  if (workers === 0 && nats === undefined) {
    throw new InputError("--workers 0 leaves nobody to do the work. Pass --nats too, or ask for 1 or more.");
  }
  if (workers !== undefined) requireWhole("--workers", workers, nats === undefined ? 1 : 0, MOST_WORKERS);
  if (seed !== undefined) requireWhole("--seed", seed, 0, 2 ** 32 - 1);
  if (run !== undefined && checkpoint !== undefined) {
    throw new InputError("--run and --checkpoint each keep the run's progress. Pass one of them.");
  }
  if (run !== undefined && nats === undefined) {
    throw new InputError("--run names a run on a cluster, so it needs --nats. On one machine, use --checkpoint.");
  }
}

/** Refuses, before any work, an output that cannot be written or that would overwrite another file of the run. */
export async function checkOutputs(
  graphPath: string | undefined,
  options: ProblemOptions & OutputPaths & { policy?: unknown },
): Promise<void> {
  const { checkpoint, certificate, report, plot, output, costs, protect, nodes, policy } = options;
  const inputs = [graphPath, costs, protect, nodes, policy, options.vertexWeights].filter(
    (path) => typeof path === "string",
  );
  const taken = new Set(await Promise.all(inputs.map(identityOf)));
  for (const path of [checkpoint, certificate, report, plot, output, options.export]) {
    if (path === undefined) continue;
    await checkWritable(path);
    const identity = await identityOf(path);
    if (taken.has(identity)) throw new InputError(`${printable(path)} is named twice, and would be overwritten.`);
    taken.add(identity);
  }
  checkEndings(options);
}

function identityOf(path: string): Promise<string> {
  const inRealFolder = async (): Promise<string> => join(await realpath(dirname(path)), basename(path));
  return realpath(path)
    .catch(inRealFolder)
    .catch(() => resolve(path));
}
