import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { childEnvironment } from "../test/support/environment.js";

/** The script of the `interdict` command in a built checkout. */
export function commandIn(folder: string): string {
  return resolve(folder, JSON.parse(readFileSync(resolve(folder, "package.json"), "utf8")).bin.interdict);
}

const INTERDICT = commandIn(fileURLToPath(new URL("..", import.meta.url)));
const USAGE = fileURLToPath(new URL("usage.cjs", import.meta.url));

export interface Measurement {
  /** The exit code, or the signal that ended the process. */
  readonly ending: number | string;
  readonly stdout: string;
  readonly stderr: string;
  /** From before the process starts until it has ended. */
  readonly seconds: number;
  /** Peak resident memory of all its threads, in 10^6 bytes; 0 if it was killed. */
  readonly megabytes: number;
  readonly cpuSeconds: number;
}

/** Runs `interdict`, or another script, as a process of its own, and kills it after `deadline` seconds. */
export async function measure(args: readonly string[], deadline: number, script = INTERDICT): Promise<Measurement> {
  const started = performance.now();
  const child = spawn(process.execPath, ["--require", USAGE, script, ...args], {
    env: childEnvironment(),
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    timeout: Math.min(Math.ceil(1000 * deadline), 2 ** 31 - 1),
    killSignal: "SIGKILL",
  });
  const output = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  const [code, signal] = await once(child, "exit");
  const seconds = (performance.now() - started) / 1000;
  const [stdout, stderr, usage] = await output;
  const [peak, microseconds = 0] = usage.split(" ").map(Number);
  return {
    ending: code ?? signal,
    stdout,
    stderr,
    seconds,
    megabytes: (peak * 1024) / 1e6,
    cpuSeconds: microseconds / 1e6,
  };
}

/** A process that outlives its time limit by this many seconds is taken to hang. */
export const GRACE = 60;

/** Like `measure`, but any ending other than exit code 0 is an error. */
export async function succeed(args: readonly string[], deadline: number, script = INTERDICT): Promise<Measurement> {
  const run = await measure(args, deadline, script);
  if (run.ending === 0) return run;
  throw new Error(`${args[0]} ended with ${run.ending}: ${(run.stderr || run.stdout).trim().split("\n")[0]}`);
}

export interface Answered<Answer> extends Measurement {
  readonly answer: Answer;
  readonly timeLimit: number;
}

/** Measures a command that takes a time limit and prints JSON. */
export async function answerOf<Answer>(
  args: readonly string[],
  timeLimit: number,
  script = INTERDICT,
): Promise<Answered<Answer>> {
  const run = await succeed([...args, "--time-limit", `${timeLimit}`, "--json", "--quiet"], timeLimit + GRACE, script);
  return { ...run, answer: JSON.parse(run.stdout), timeLimit };
}
