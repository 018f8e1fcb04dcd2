import { instanceNamed } from "../expected.js";
import { failing } from "../faults.js";
import { mean } from "../figures.js";
import type { Suite } from "../suite.js";
import { missesOf, type Trial, trial, verdictOn } from "../trial.js";

const LEAST_SPEEDUP = 1.6;
const TIME_LIMIT = 240;
/** The tree's size varies from run to run, so one pair of runs would mostly measure luck. */
const SEEDS = 3;

export const speedup: Suite = {
  name: "speedup",
  about: "A dense instance on one thread and on two, in mean seconds over several seeds.",
  targets: `Two threads are at least ${LEAST_SPEEDUP} times as fast as one. It needs two idle cores.`,
  listsRows: true,
  rows: () =>
    [instanceNamed("dimacs/brock200_4 k=20")].map((instance) => ({
      name: instance.name,
      async run(_, { timeLimit = TIME_LIMIT, repeat = SEEDS }) {
        const runs: Trial[][] = [[], []];
        for (let seed = 0; seed < repeat; seed++) {
          for (const [place, own] of runs.entries()) {
            own.push(await trial(instance, timeLimit, ["--workers", `${place + 1}`, "--seed", `${seed}`]));
          }
        }
        const [one, two] = runs.map((own) => mean(own.map(({ seconds }) => seconds)));
        return verdictOn(
          runs.flat(),
          {
            seeds: repeat,
            "one thread": one.toFixed(2),
            "two threads": two.toFixed(2),
            "speed-up": (one / two).toFixed(2),
          },
          [
            ...runs.flat().flatMap((run) => missesOf(run)),
            ...failing({ [`under ${LEAST_SPEEDUP} times`]: one / two >= LEAST_SPEEDUP }),
          ],
        );
      },
    })),
};
