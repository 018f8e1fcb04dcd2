import { type Instance, instanceNamed, instancesIn, isSolved } from "../expected.js";
import { failing } from "../faults.js";
import { span, sum } from "../figures.js";
import type { Cells, Finished, Suite } from "../suite.js";
import { certified, countProven, limitFor, PAPER, type Trial, timeOf, trial, verdictOn } from "../trial.js";

const DEFAULT = { timeLimit: 600, leastProven: 26, knownSeconds: 120 };
const PUBLISHED_METHOD = { timeLimit: 120, leastProven: 14, megabytes: 2000 };

function besideSlide({ published }: Instance, run: Trial): Cells {
  return {
    bounds: span(run.lower, run.upper),
    seconds: timeOf(run),
    "published bounds": span(Number(published?.lower), Number(published?.upper)),
    "published s, other hardware": published?.seconds ?? "",
  };
}

/** The target is missed once so many of the rows that were run are open that the others cannot make up for it. */
function tooFewProven(rows: readonly Finished<Trial[]>[], least: number): string[] {
  const open = rows.filter(({ data: [run] }) => !run.proven).length;
  return failing({ [`fewer than ${least} proven`]: instancesIn("dimacs").length - open >= least });
}

/** Counts the known optima and the other rows apart, since they may have different time limits. */
function byKnowledge(rows: readonly Finished<Trial[]>[]) {
  const [known, open] = [true, false].map((solved) =>
    rows.filter(({ name }) => isSolved(instanceNamed(name)) === solved).flatMap(({ data }) => data),
  );
  const knownSeconds = sum(known.map(({ seconds }) => seconds));
  const sentences = [
    known.length > 0 && `Of the known optima, ${countProven(known)} They take ${knownSeconds.toFixed(1)} s together.`,
    open.length > 0 && `Of the instances whose optimum was not known, ${countProven(open)}`,
  ];
  return { known, knownSeconds, text: sentences.filter(Boolean).join(" ") };
}

export const setB: Suite<Trial[]> = {
  name: "set-b",
  about:
    "The paper's dense DIMACS instances, beside slide 27, whose times are from CPLEX on other hardware. Each run writes " +
    "a certificate, which is then verified. `limit` means that the time ran out, and a published 0 that the bounds alone solved the row.",
  targets:
    `${DEFAULT.leastProven} are proven within ${DEFAULT.timeLimit} s each, no bound is worse than the known one, ` +
    `and the known optima take ${DEFAULT.knownSeconds} s together.`,
  listsRows: true,
  rows: () =>
    instancesIn("dimacs").map((instance) => ({
      name: instance.name,
      async run(_, settings) {
        const timeLimit = limitFor(instance, settings, DEFAULT.timeLimit);
        const run = await certified(instance.path, (flags) => trial(instance, timeLimit, flags));
        const missed = failing({
          "a bound is worse than the known one": run.lower >= instance.lower && run.upper <= instance.upper,
          // The certificate is written after the time limit.
          "over a second past the time limit": run.solveSeconds <= timeLimit + 1,
        });
        return verdictOn([run], besideSlide(instance, run), missed);
      },
    })),
  conclude(rows) {
    const { known, knownSeconds, text } = byKnowledge(rows);
    const inTime = known.every(({ proven }) => proven) && knownSeconds <= DEFAULT.knownSeconds;
    const slow = failing({ [`the known optima are not all proven in ${DEFAULT.knownSeconds} s`]: inTime });
    return { text, missed: [...tooFewProven(rows, DEFAULT.leastProven), ...slow] };
  },
};

export const setBPaper: Suite<Trial[]> = {
  name: "set-b-paper",
  about:
    "The instances of [set-b](#set-b) with `--method paper` and no certificate. ℓmin and ℓmax are the bounds that the " +
    "method finds before its tree.",
  targets: `${PUBLISHED_METHOD.leastProven} are proven within ${PUBLISHED_METHOD.timeLimit} s each, and none takes over ${PUBLISHED_METHOD.megabytes} MB.`,
  listsRows: true,
  rows: () =>
    instancesIn("dimacs").map((instance) => ({
      name: instance.name,
      async run(_, settings) {
        const { timeLimit, megabytes } = PUBLISHED_METHOD;
        const run = await trial(instance, limitFor(instance, settings, timeLimit), PAPER);
        const cells = {
          ...besideSlide(instance, run),
          "ℓmin, ℓmax": `${run.lmin}, ${run.lmax ?? "none"}`,
          "published ℓmin, ℓmax": `${instance.published?.lmin}, ${instance.published?.lmax}`,
        };
        return verdictOn([run], cells, failing({ [`over ${megabytes} MB`]: run.megabytes <= megabytes }));
      },
    })),
  conclude: (rows) => ({ text: byKnowledge(rows).text, missed: tooFewProven(rows, PUBLISHED_METHOD.leastProven) }),
};
