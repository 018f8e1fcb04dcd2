import { readGraph } from "../io/formats/read.js";
import { type Instance, isSolved } from "./expected.js";
import { type Answer, failing, policyFaults, valueFaults } from "./faults.js";
import { GRACE, measure } from "./measure.js";
import type { Verdict } from "./suite.js";

export interface SolveRow {
  readonly timeLimit: number;
  readonly flags?: readonly string[];
  /** Targets. An instance whose optimum is known must also be proven. */
  readonly seconds?: number;
  readonly megabytes?: number;
  readonly missed?: (answer: Answer) => string[];
}

/** Runs `interdict solve` on an instance, checks the answer and compares it with the targets. */
export async function solveRow(instance: Instance, row: SolveRow): Promise<Verdict> {
  const { timeLimit, flags = [], seconds = Infinity, megabytes = Infinity } = row;
  const args = [
    "solve",
    instance.path,
    "-k",
    `${instance.budget}`,
    "--time-limit",
    `${timeLimit}`,
    "--json",
    "--quiet",
  ];
  const run = await measure([...args, ...flags], timeLimit + GRACE);
  const cells = (bounds: string) => ({
    expected: span(instance.lower, instance.upper),
    bounds,
    seconds: run.seconds.toFixed(2),
    target: seconds === Infinity ? "" : seconds,
    MB: Math.round(run.megabytes),
  });
  if (run.ending !== 0) {
    return { cells: cells(""), missed: [], wrong: [`ended with ${run.ending}: ${run.stderr.trim().split("\n")[0]}`] };
  }
  const answer: Answer = JSON.parse(run.stdout);
  const missed = failing({
    "not proven": answer.status === "optimal" || !isSolved(instance),
    [`over ${seconds} s`]: run.seconds <= seconds,
    [`over ${megabytes} MB`]: run.megabytes <= megabytes,
    "over a second past the time limit": run.seconds <= timeLimit + 1,
  });
  return {
    cells: cells(span(answer.lowerBound, answer.upperBound)),
    missed: [...missed, ...(row.missed?.(answer) ?? [])],
    wrong: [...valueFaults(instance, answer), ...policyFaults(await readGraph(instance.path), instance.budget, answer)],
  };
}

export function span(lower: number, upper: number): string {
  return lower === upper ? `${lower}` : `${lower}..${upper}`;
}
