import { failing } from "../faults.js";
import { solveRow } from "../solve-row.js";
import type { Suite, Verdict } from "../suite.js";
import { denseInstance } from "../watched.js";

const TARGET = 1.6;
const TIME_LIMIT = 240;
/** The tree's size varies from run to run, so one pair of runs would mostly measure luck. */
const SEEDS = [0, 1, 2];

const meanSeconds = (runs: Verdict[]) => runs.reduce((sum, { cells }) => sum + Number(cells.seconds), 0) / runs.length;

export const speedup: Suite = {
  name: "speedup",
  summary: `Two threads are at least ${TARGET} times as fast as one, in mean seconds over ${SEEDS.length} seeds. It needs two idle cores.`,
  rows: () =>
    [denseInstance("brock200_4 k=20")].map((instance) => ({
      name: instance.name,
      async run(_, { timeLimit = TIME_LIMIT }) {
        const runs: Verdict[][] = [[], []];
        for (const seed of SEEDS) {
          for (const [place, own] of runs.entries()) {
            own.push(
              await solveRow(instance, { timeLimit, flags: ["--workers", `${place + 1}`, "--seed", `${seed}`] }),
            );
          }
        }
        const [one, two] = runs.map(meanSeconds);
        const slow = failing({ [`under ${TARGET} times`]: one / two >= TARGET });
        return {
          cells: { one: one.toFixed(2), two: two.toFixed(2), speedup: (one / two).toFixed(2), target: TARGET },
          missed: [...new Set(runs.flat().flatMap(({ missed }) => missed)), ...slow],
          wrong: runs.flat().flatMap(({ wrong }) => wrong),
        };
      },
    })),
};
