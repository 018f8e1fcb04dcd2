// One timed and checked run of `interdict solve`, which most suites are made of.

import { rmSync } from "node:fs";
import { readGraph, type SolveResult, type Stats } from "../app/index.js";
import { isSolved, type Known } from "./expected.js";
import { failing, policyFaults, valueFaults } from "./faults.js";
import { median, span } from "./figures.js";
import { type Answered, answerOf, succeed } from "./measure.js";
import { resultPath } from "./results.js";
import type { Cells, Finished, Settings, Verdict } from "./suite.js";

export const PAPER = ["--method", "paper"];
const VERIFY_SECONDS = 3600;

export interface Task extends Known {
  readonly path: string;
  readonly budget: number;
}

export interface Trial extends Pick<Stats, "lmin" | "lmax" | "reducedVertices" | "workers"> {
  readonly proven: boolean;
  readonly lower: number;
  readonly upper: number;
  /** The lower bound before the tree raised it. */
  readonly rootLower: number;
  readonly timeLimit: number;
  /** Of the whole process. */
  readonly seconds: number;
  /** Until the solve ended, and before any file was written. */
  readonly solveSeconds: number;
  readonly megabytes: number;
  readonly wrong: string[];
}

/** The time limit for a dense instance whose suite allows `own` seconds. */
export function limitFor(known: Known, { timeLimit, openLimit }: Settings, own: number): number {
  return (isSolved(known) ? undefined : openLimit) ?? timeLimit ?? own;
}

/** Only the run, for suites that leave the slow check until their timing is over. */
export function timeSolve(task: Task, timeLimit: number, flags: readonly string[] = [], script?: string) {
  return answerOf<SolveResult>(["solve", task.path, "-k", `${task.budget}`, ...flags], timeLimit, script);
}

/** Checks the policy, and the bounds as far as the task's values are known. */
export async function check(
  task: Task,
  { answer, timeLimit, seconds, megabytes }: Answered<SolveResult>,
): Promise<Trial> {
  const { lmin, lmax, reducedVertices, workers, history } = answer.stats;
  const branched = history.findIndex(
    (entry, i) => entry.foundBy === "branch and cut" && entry.lowerBound > history[i - 1]?.lowerBound,
  );
  return {
    proven: answer.status === "optimal",
    lower: answer.lowerBound,
    upper: answer.upperBound,
    rootLower: branched > 0 ? history[branched - 1].lowerBound : answer.lowerBound,
    timeLimit,
    seconds,
    solveSeconds: answer.stats.seconds,
    megabytes,
    lmin,
    lmax,
    reducedVertices,
    workers,
    wrong: [...valueFaults(task, answer), ...policyFaults(await readGraph(task.path), task.budget, answer)],
  };
}

export async function trial(task: Task, timeLimit: number, flags: readonly string[] = []): Promise<Trial> {
  return check(task, await timeSolve(task, timeLimit, flags));
}

/** Calls `run` with the flags that write a certificate for the graph, and then verifies it. */
export async function certified<T>(graph: string, run: (flags: string[]) => Promise<T>): Promise<T> {
  const certificate = resultPath(`${process.pid}.cert`);
  try {
    const outcome = await run(["--certificate", certificate]);
    await succeed(["verify", graph, certificate, "--quiet"], VERIFY_SECONDS);
    return outcome;
  } finally {
    rmSync(certificate, { force: true });
  }
}

export function timeOf({ proven, seconds }: Trial): string {
  return proven ? seconds.toFixed(2) : "limit";
}

export function cellsOf({ lower, upper, seconds, megabytes }: Trial): Cells {
  return { bounds: span(lower, upper), seconds: seconds.toFixed(2), MB: Math.round(megabytes) };
}

/** The targets that a run misses. It must always keep to its time limit, and by default end with a proof. */
export function missesOf(run: Trial, { proof = true, seconds = Infinity, megabytes = Infinity } = {}): string[] {
  return failing({
    "not proven": run.proven || !proof,
    [`over ${seconds} s`]: run.seconds <= seconds,
    [`over ${megabytes} MB`]: run.megabytes <= megabytes,
    "over a second past the time limit": run.seconds <= run.timeLimit + 1,
  });
}

/** The verdict on trials of one instance, whose bounds must agree with each other. */
export function verdictOn(trials: Trial[], cells: Cells, missed: string[] = []): Verdict<Trial[]> {
  const agree = trials.every((a) => trials.every((b) => a.lower <= b.upper));
  const wrong = [...trials.flatMap((run) => run.wrong), ...failing({ "two runs contradict each other": agree })];
  return { cells, data: trials, missed: [...new Set(missed)], wrong };
}

/** How many of the runs were proven, and under which time limits. */
export function countProven(runs: readonly Pick<Trial, "proven" | "timeLimit">[]): string {
  const limits = [...new Set(runs.map(({ timeLimit }) => timeLimit))].join(" or ");
  return `${runs.filter(({ proven }) => proven).length} of ${runs.length} are proven, with a time limit of ${limits} s each.`;
}

/** Sums up the first trial of each row. */
export function summaryOf(rows: readonly Pick<Finished<Trial[]>, "name" | "data">[]): string {
  const runs = rows.map(({ name, data }) => ({ ...data[0], name }));
  const [slowest] = runs.toSorted((a, b) => b.seconds - a.seconds);
  return [
    countProven(runs),
    `The median time is ${median(runs.map(({ seconds }) => seconds)).toFixed(2)} s.`,
    `The slowest is ${slowest.name}, with ${slowest.seconds.toFixed(2)} s.`,
    `The most memory that one takes is ${Math.round(Math.max(...runs.map(({ megabytes }) => megabytes)))} MB.`,
  ].join(" ");
}
