import type { Command } from "commander";
import { OutOfMemory } from "../../core/errors.js";
import type { Graph } from "../../core/graph/graph.js";
import { printable, printableJson } from "../../core/wording.js";
import type { OutputPaths } from "../../io/endings.js";
import { resultOf } from "../../io/output-file.js";
import type { Log } from "../../runtime/bus.js";
import type { ClusterOptions } from "../cluster.js";
import { toPrepared } from "../input.js";
import { checkOutputs, type RunOptions } from "../options.js";
import { addClusterFlags } from "./cluster-commands.js";
import { interruptibly } from "./interruption.js";
import { metricsOption } from "./metrics-flag.js";
import { noticesOn, plainNotes, writtenLines } from "./notices.js";
import { memoryOption, toNumber } from "./number-flags.js";
import { ProgressDisplay } from "./progress.js";
import { addReadFlags, type ReadFlags, readOptionsFrom, withoutOwnFlags } from "./read-flags.js";
import { writeAnswer } from "./standard-output.js";

export interface RunFlags extends ReadFlags, ClusterOptions, OutputPaths {
  readonly checkpoint?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly timeLimit?: number;
  readonly workers?: number;
  readonly seed?: number;
  readonly memory?: number;
  readonly repeatable?: boolean;
}

export function addRunFlags(command: Command): Command {
  command
    .argument("<graph>", "a graph file, or - for standard input")
    .option("--json", "print one JSON object")
    .option("--time-limit <seconds>", "stop this long after the start, with the best bounds", toNumber)
    .option("--workers <n>", "local threads (default: the cores available, or 0 with --nats)", toNumber)
    .option("--seed <n>", "the seed of the heuristics", toNumber)
    .option("--repeatable", "give the same answer and counts on every run, on one core")
    .addOption(memoryOption())
    .option("--checkpoint <file>", "save the progress here; the same file again resumes")
    .option("-q, --quiet", "print no progress or notes")
    .addOption(metricsOption());
  return addClusterFlags(addReadFlags(command));
}

/** Warnings and errors as lines for a person. INTERDICT_DEBUG adds the rest. */
export function logTo(print: (lines: string) => void): Log {
  const write = (fields: object, message: string): void =>
    print(`interdict: ${printable(`${message} ${JSON.stringify(fields)}`)}\n`);
  const debug = process.env.INTERDICT_DEBUG
    ? (fields: object, message: string): void => write(fields, `${process.uptime().toFixed(3)} ${message}`)
    : (): void => {};
  return { debug, info: debug, warn: write, error: write };
}

export interface Job<Flags, Result> {
  readonly showBudgets?: boolean;
  run(graph: Promise<Graph>, options: Flags & RunOptions): Promise<Result>;
  summary(result: Result, graph: Graph): string | Promise<string>;
}

/** Reads the graph, shows the progress, and prints the result. */
export function perform<Flags extends RunFlags, Result extends { readonly outOfMemory?: string }>(
  path: string,
  flags: Flags,
  job: Job<Flags, Result>,
): Promise<void> {
  return interruptibly(async (signal) => {
    const display = flags.quiet ? undefined : new ProgressDisplay(job.showBudgets ?? false);
    const abandoned = new AbortController();
    signal.addEventListener("abort", () => abandoned.abort(signal.reason));
    const notices = noticesOn(display);
    const readOptions = { ...readOptionsFrom(flags), ...notices, onActivity: display?.showActivity };
    const reading = toPrepared(path, { ...readOptions, signal: abandoned.signal }).then((graph) => {
      plainNotes(graph).forEach(notices.onNote);
      return graph;
    });
    // The library may refuse its options before it waits for the graph.
    reading.catch(() => {});
    let isPrinted = false;
    const print = async (result: Result): Promise<void> => {
      if (isPrinted) return;
      isPrinted = true;
      const text = flags.json ? `${printableJson(result)}\n` : await job.summary(result, await reading);
      display?.clear();
      writeAnswer(text);
    };
    const onDeriving = async (result: object): Promise<void> => {
      await print(result as Result);
      display?.print("Deriving the proof past --proof-limit again, for the certificate.\n");
    };
    try {
      await checkOutputs(path, flags);
      const log = logTo((lines) => (display ? display.print(lines) : process.stderr.write(lines)));
      const listeners = { log, onProgress: display?.show.bind(display), onTree: display?.showTree, onDeriving };
      const result = await job.run(reading, {
        ...withoutOwnFlags(flags),
        ...readOptions,
        ...listeners,
        signal,
        startedAt: 0,
      });
      await print(result);
      display?.print(writtenLines(flags));
      if (result.outOfMemory) throw new OutOfMemory(result.outOfMemory);
    } catch (error) {
      const result = resultOf<Result>(error);
      if (result) await print(result);
      throw error;
    } finally {
      abandoned.abort();
      display?.close();
    }
  });
}
