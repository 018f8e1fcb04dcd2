import { instancesOf } from "../expected.js";
import { failing } from "../faults.js";
import type { Row, Suite, Verdict } from "../suite.js";
import { cellsOf, certified, countProven, type Task, type Trial, trial, verdictOn } from "../trial.js";
import { requireWeave, writeKronecker } from "../weave.js";

const TIME_LIMIT = 60;
const LEAST_PROVEN = 2;
/** The budgets are 1% and 0.1% of the vertices. */
const KRONECKER = [
  { scale: 16, budget: 469, seconds: 60, gap: 0 },
  { scale: 20, budget: 647, seconds: 120, gap: 1 },
];

async function openRow(task: Task, timeLimit: number, gap = Infinity): Promise<Verdict<Trial[]>> {
  const run = await certified(task.path, (flags) => trial(task, timeLimit, flags));
  const missed = failing({ [`the bounds are over ${gap} apart`]: run.upper - run.lower <= gap });
  return verdictOn([run], cellsOf(run), missed);
}

export const open: Suite<Trial[]> = {
  name: "open",
  about: "The networks of `open/`, whose budgets are close to what a level costs, with each certificate verified.",
  targets: `${LEAST_PROVEN} are proven.`,
  listsRows: true,
  rows: () =>
    instancesOf("open/expected.tsv").map((instance) => ({
      name: instance.name,
      run: (_, { timeLimit = TIME_LIMIT }) => openRow(instance, timeLimit),
    })),
  conclude(rows) {
    const runs = rows.flatMap(({ data }) => data);
    const missed = failing({
      [`fewer than ${LEAST_PROVEN} proven`]: runs.filter(({ proven }) => proven).length >= LEAST_PROVEN,
    });
    return { text: countProven(runs), missed };
  },
};

export const kronecker: Suite<Trial[]> = {
  name: "kronecker",
  about:
    "Graphs with one large dense core, from the data folder's `tools/kronecker.mjs`, with each certificate verified.",
  targets: "Scale 16 is proven, and the bounds of scale 20 are 1 apart.",
  listsRows: true,
  rows(): Row<Trial[], unknown>[] {
    requireWeave();
    return KRONECKER.map(({ scale, budget, seconds, gap }) => ({
      name: `scale ${scale} k=${budget}`,
      run: (_, { timeLimit = seconds }) => openRow({ path: writeKronecker(scale), budget }, timeLimit, gap),
    }));
  },
};
