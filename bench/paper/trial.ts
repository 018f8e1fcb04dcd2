import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readGraph } from "../../io/formats/read.js";
import type { SolveResult } from "../../io/results.js";
import type { Instance } from "../expected.js";
import { policyFaults, valueFaults } from "../faults.js";
import { measure } from "../measure.js";
import { FOLDER } from "../results.js";
import type { Verdict } from "../suite.js";

/** A process that outlives its time limit by this many seconds is taken to hang. */
export const GRACE = 60;
export const PAPER = ["--method", "paper"];

/** One checked run of `interdict solve`. A run that crashed is unproven, with the widest bounds. */
export interface Trial {
  readonly proven: boolean;
  readonly lower: number;
  readonly upper: number;
  /** The lower bound before the tree raised it. */
  readonly rootLower: number;
  readonly seconds: number;
  readonly megabytes: number;
  readonly stats: Partial<Pick<SolveResult["stats"], "lmin" | "lmax" | "reducedVertices">>;
  readonly wrong: string[];
}

export function resultPath(name: string): string {
  mkdirSync(FOLDER, { recursive: true });
  return join(FOLDER, name);
}

export function saveResult(name: string, content: string | Uint8Array): string {
  writeFileSync(resultPath(name), content);
  return resultPath(name);
}

export function crash({ ending, stderr }: { ending: number | string; stderr: string }): string {
  return `ended with ${ending}: ${stderr.trim().split("\n")[0]}`;
}

/** Solves, and checks the policy. The bounds are checked too, as far as the instance's values are known. */
export async function trial(
  instance: Instance | Pick<Instance, "path" | "budget">,
  timeLimit: number,
  flags: readonly string[] = [],
): Promise<Trial> {
  const { path, budget } = instance;
  const args = ["solve", path, "-k", `${budget}`, "--time-limit", `${timeLimit}`, "--json", "--quiet", ...flags];
  const run = await measure(args, timeLimit + GRACE);
  const graph = await readGraph(path);
  const { seconds, megabytes } = run;
  if (run.ending !== 0) {
    return {
      proven: false,
      lower: 0,
      upper: graph.vertices,
      rootLower: 0,
      seconds,
      megabytes,
      stats: {},
      wrong: [crash(run)],
    };
  }
  const answer: SolveResult = JSON.parse(run.stdout);
  const { lmin, lmax, reducedVertices, history } = answer.stats;
  const branched = history.findIndex(
    (entry, i) => entry.foundBy === "branch and cut" && entry.lowerBound > history[i - 1]?.lowerBound,
  );
  return {
    proven: answer.status === "optimal",
    lower: answer.lowerBound,
    upper: answer.upperBound,
    rootLower: branched > 0 ? history[branched - 1].lowerBound : answer.lowerBound,
    seconds,
    megabytes,
    stats: { lmin, lmax, reducedVertices },
    wrong: [...("lower" in instance ? valueFaults(instance, answer) : []), ...policyFaults(graph, budget, answer)],
  };
}

export function timeOf({ proven, seconds }: Trial): string {
  return proven ? seconds.toFixed(2) : "limit";
}

/** The verdict on trials of one instance, whose bounds must agree with each other. */
export function verdictOn(trials: readonly Trial[], cells: Verdict["cells"], missed: string[] = []): Verdict {
  const wrong = trials.flatMap((each) => each.wrong);
  const cross = trials.some((a) => trials.some((b) => a.lower > b.upper));
  return { cells, data: trials, missed, wrong: cross ? [...wrong, "two runs contradict each other"] : wrong };
}

export function trialsIn({ data }: Verdict): Trial[] {
  return data as Trial[];
}
