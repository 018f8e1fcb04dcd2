import { rmSync } from "node:fs";
import { type Instance, instancesIn, isSolved } from "../expected.js";
import { failing } from "../faults.js";
import { measure } from "../measure.js";
import { span } from "../solve-row.js";
import type { Suite, Verdict } from "../suite.js";
import { crash, PAPER, resultPath, type Trial, timeOf, trial, trialsIn, verdictOn } from "./trial.js";

const DEFAULT = { timeLimit: 600, leastProven: 26, knownSeconds: 120, verifySeconds: 3600 };
const PUBLISHED_METHOD = { timeLimit: 120, leastProven: 14, megabytes: 2000 };

function cellsOf({ published }: Instance, run: Trial): Verdict["cells"] {
  return {
    bounds: span(run.lower, run.upper),
    seconds: timeOf(run),
    ℓmin: run.stats.lmin ?? "",
    ℓmax: run.stats.lmax ?? "",
    "published bounds": span(Number(published?.lower), Number(published?.upper)),
    "published s": published?.seconds ?? "",
    "published ℓmin": published?.lmin ?? "",
    "published ℓmax": published?.lmax ?? "",
  };
}

/** The target is missed once so many of the rows that were run are open that the others cannot make up for it. */
function countProven(verdicts: ReadonlyMap<string, Verdict>, least: number): { text: string; missed: string[] } {
  const open = [...verdicts.values()].filter((verdict) => !trialsIn(verdict)[0].proven).length;
  return {
    text: `${verdicts.size - open} of ${verdicts.size} proven.`,
    missed: failing({ [`fewer than ${least} proven`]: instancesIn("dimacs").length - open >= least }),
  };
}

async function certified(instance: Instance, timeLimit: number): Promise<Verdict> {
  const certificate = resultPath("set-b.certificate");
  try {
    const run = await trial(instance, timeLimit, ["--certificate", certificate]);
    const check = await measure(["verify", instance.path, certificate, "--quiet"], DEFAULT.verifySeconds);
    const cells = { ...cellsOf(instance, run), "verify s": check.seconds.toFixed(2) };
    const missed = failing({
      "a bound is worse than the known one": run.lower >= instance.lower && run.upper <= instance.upper,
    });
    const verdict = verdictOn([run], cells, missed);
    return check.ending === 0 ? verdict : { ...verdict, wrong: [...verdict.wrong, `verify ${crash(check)}`] };
  } finally {
    rmSync(certificate, { force: true });
  }
}

export const setB: Suite = {
  name: "set-b",
  summary: `The paper's dense instances by the default, with certificates: ${DEFAULT.leastProven} proven within ${DEFAULT.timeLimit} s each, and the known optima in ${DEFAULT.knownSeconds} s together.`,
  rows: () =>
    instancesIn("dimacs").map((instance) => ({
      name: instance.name,
      run: (_, { timeLimit = DEFAULT.timeLimit }) => certified(instance, timeLimit),
    })),
  conclude(verdicts) {
    const { text, missed } = countProven(verdicts, DEFAULT.leastProven);
    const known = instancesIn("dimacs")
      .filter(isSolved)
      .flatMap(({ name }) => verdicts.get(name) ?? [])
      .flatMap(trialsIn);
    const seconds = known.reduce((total, run) => total + run.seconds, 0);
    const inTime = known.every(({ proven }) => proven) && seconds <= DEFAULT.knownSeconds;
    return {
      text: `${text} The ${known.length} with known optima took ${seconds.toFixed(1)} s together.`,
      missed: [...missed, ...failing({ [`the known optima are not all proven in ${DEFAULT.knownSeconds} s`]: inTime })],
    };
  },
};

export const setBPaper: Suite = {
  name: "set-b-paper",
  summary: `The same by --method paper: ${PUBLISHED_METHOD.leastProven} proven within ${PUBLISHED_METHOD.timeLimit} s each, and 2 GB.`,
  rows: () =>
    instancesIn("dimacs").map((instance) => ({
      name: instance.name,
      run: async (_, { timeLimit = PUBLISHED_METHOD.timeLimit }) => {
        const run = await trial(instance, timeLimit, PAPER);
        return verdictOn(
          [run],
          cellsOf(instance, run),
          failing({ "over 2 GB": run.megabytes <= PUBLISHED_METHOD.megabytes }),
        );
      },
    })),
  conclude: (verdicts) => countProven(verdicts, PUBLISHED_METHOD.leastProven),
};
