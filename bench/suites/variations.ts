// The solver was developed on the known instances. These suites show whether it is as quick beside them.

import { join } from "node:path";
import { readGraph } from "../../io/formats/read.js";
import { writeCopies, writeEdges } from "../copies.js";
import { atBudget, type Instance, instancesIn, isSolved } from "../expected.js";
import { failing } from "../faults.js";
import { inFolder } from "../folder.js";
import { geometricMean } from "../mean.js";
import { timeOf, trial, trialsIn, verdictOn } from "../paper/trial.js";
import { solveRow } from "../solve-row.js";
import type { Suite, Verdict } from "../suite.js";

const SHUFFLED = { timeLimit: 60, mostRatio: 1.25 };
const BUDGETS = { timeLimit: 10, percents: [0.25, 2, 3, 7] };

/** Both files are edge lists, so that they differ in their ids alone. */
async function shuffledRow(instance: Instance, folder: string, timeLimit: number): Promise<Verdict> {
  const graph = await readGraph(instance.path);
  const path = join(folder, "edges.txt");
  await writeEdges(graph, path);
  const plain = await trial({ path, budget: instance.budget }, timeLimit);
  await writeCopies(graph, 1, path);
  const mixed = await trial({ path, budget: instance.budget }, timeLimit);
  const cells = { "plain s": timeOf(plain), "shuffled s": timeOf(mixed) };
  const verdict = verdictOn([plain, mixed], cells, failing({ "not proven": plain.proven && mixed.proven }));
  const agree = [plain, mixed].every(({ lower, upper }) => lower <= instance.upper && upper >= instance.lower);
  return { ...verdict, wrong: [...verdict.wrong, ...failing({ [`the optimum is ${instance.upper}`]: agree })] };
}

export const shuffled: Suite<string> = {
  name: "shuffled",
  summary: `All known optima with shuffled ids: proven, and at most ${SHUFFLED.mostRatio} times as slow as a geometric mean.`,
  ...inFolder,
  rows: () =>
    instancesIn("dimacs", "networks", "dimacs10")
      .filter(isSolved)
      .map((instance) => ({
        name: instance.name,
        run: (folder, { timeLimit = SHUFFLED.timeLimit }) => shuffledRow(instance, folder, timeLimit),
      })),
  conclude(verdicts) {
    const ratios = [...verdicts.values()].map(trialsIn).map(([plain, mixed]) => mixed.seconds / plain.seconds);
    const ratio = geometricMean(ratios);
    return {
      text: `On ${ratios.length} rows shuffled ids take ${ratio.toFixed(2)} times as long, as a geometric mean.`,
      missed: failing({ [`over ${SHUFFLED.mostRatio} times as slow`]: ratio <= SHUFFLED.mostRatio }),
    };
  },
};

export const budgets: Suite = {
  name: "budgets",
  summary: `The graphs of networks/ at ${BUDGETS.percents.join("%, ")}%, each proven within ${BUDGETS.timeLimit} s.`,
  rows() {
    const instances = instancesIn("networks");
    return [...new Set(instances.map(({ file }) => file))].flatMap((file) => {
      const known = instances.filter((instance) => instance.file === file);
      return BUDGETS.percents.map((percent) => {
        const instance = atBudget(known, Math.ceil((percent * known[0].vertices) / 100));
        const missed = ({ status }: { status: string }): string[] =>
          failing({ "not proven": isSolved(instance) || status === "optimal" });
        return {
          name: instance.name,
          run: (_, { timeLimit = BUDGETS.timeLimit }) => solveRow(instance, { timeLimit, missed }),
        };
      });
    });
  },
};
