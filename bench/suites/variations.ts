// The solver was developed on the known instances. These suites show whether it is as quick beside them.

import { join } from "node:path";
import { readGraph } from "../../app/index.js";
import { writeCopies, writeEdges } from "../copies.js";
import { atBudget, budgetAt, byGraph, type Instance, instancesIn, knownOptima } from "../expected.js";
import { failing } from "../faults.js";
import { geometricMean } from "../figures.js";
import { inFolder } from "../folder.js";
import type { Suite, Verdict } from "../suite.js";
import { cellsOf, countProven, missesOf, summaryOf, type Trial, timeOf, trial, verdictOn } from "../trial.js";

const SHUFFLED = { timeLimit: 60, mostRatio: 1.25 };
const BUDGETS = { timeLimit: 10, percents: [0.25, 2, 3, 7] };

/** Both files are edge lists, so that they differ in their ids alone. They lack the graph's isolated vertices. */
async function shuffledRow(instance: Instance, folder: string, timeLimit: number): Promise<Verdict<Trial[]>> {
  const graph = await readGraph(instance.path);
  const task = { ...instance, path: join(folder, "edges.txt"), vertices: undefined };
  await writeEdges(graph, task.path);
  const plain = await trial(task, timeLimit);
  await writeCopies(graph, 1, task.path);
  const mixed = await trial(task, timeLimit);
  const cells = { "plain s": timeOf(plain), "shuffled s": timeOf(mixed) };
  return verdictOn([plain, mixed], cells, [...missesOf(plain), ...missesOf(mixed)]);
}

export const shuffled: Suite<Trial[], string> = {
  name: "shuffled",
  about: "Every known optimum as an edge list, once with the graph's own ids and once with shuffled ids.",
  targets: `Each is proven, and shuffled ids take at most ${SHUFFLED.mostRatio} times as long, as a geometric mean.`,
  ...inFolder,
  rows: () =>
    knownOptima().map((instance) => ({
      name: instance.name,
      run: (folder, { timeLimit = SHUFFLED.timeLimit }) => shuffledRow(instance, folder, timeLimit),
    })),
  conclude(rows) {
    const ratio = geometricMean(rows.map(({ data: [plain, mixed] }) => mixed.seconds / plain.seconds));
    const proven = countProven(rows.map(({ data: [, mixed] }) => mixed));
    return {
      text: `With shuffled ids, ${proven} They take ${ratio.toFixed(2)} times as long, as a geometric mean.`,
      missed: failing({ [`over ${SHUFFLED.mostRatio} times as long`]: ratio <= SHUFFLED.mostRatio }),
    };
  },
};

export const budgets: Suite<Trial[]> = {
  name: "budgets",
  about: `The graphs of \`networks/\` at budgets other than those that the solver was developed on: ${BUDGETS.percents.join("%, ")}%.`,
  targets: `Each is proven within ${BUDGETS.timeLimit} s.`,
  rows: () =>
    byGraph(instancesIn("networks"))
      .flatMap((known) => BUDGETS.percents.map((percent) => atBudget(known, budgetAt(known[0], percent))))
      .map((instance) => ({
        name: instance.name,
        async run(_, { timeLimit = BUDGETS.timeLimit }) {
          const run = await trial(instance, timeLimit);
          return verdictOn([run], cellsOf(run), missesOf(run));
        },
      })),
  conclude: (rows) => ({ text: summaryOf(rows) }),
};
