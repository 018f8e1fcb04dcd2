import { existsSync } from "node:fs";
import { join } from "node:path";
import { budgetAt } from "../expected.js";
import { failing } from "../faults.js";
import { mean } from "../figures.js";
import { inFolder } from "../folder.js";
import { markdownTable } from "../markdown.js";
import { GRACE, succeed } from "../measure.js";
import type { Finished, Row, Suite } from "../suite.js";
import { cellsOf, certified, countProven, limitFor, PAPER, type Task, type Trial, trial, verdictOn } from "../trial.js";

const TIME_LIMIT = 60;
const LEAST_PROVEN = 200;
const DENSITIES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98];
const PERCENTAGES = [5, 10, 20, 40];
const COLUMNS = ["solved", "seconds", "exit gap", "root gap"];
/** Slide 16, by the number of vertices. */
const PUBLISHED = new Map([
  [50, [44, "0.01", "", "0.16"]],
  [75, [44, "1.45", "", "0.41"]],
  [100, [37, "9.30", "1.00", "0.98"]],
  [125, [35, "13.43", "1.33", "1.20"]],
  [150, [33, "27.23", "1.91", "1.43"]],
]);

export const SET_A = [...PUBLISHED.keys()].flatMap((n) =>
  DENSITIES.flatMap((p) =>
    PERCENTAGES.map((percentage) => ({ n, p, percentage, name: `n=${n} p=${p} k=${percentage}%` })),
  ),
);

/** Writes the graph out. Its seed is 1000 n + 100 p, so each size and density has one graph for its four budgets. */
export async function drawn({ n, p, percentage }: (typeof SET_A)[number], folder: string): Promise<Task> {
  const path = join(folder, `gnp-${n}-${p}.clq`);
  const model = ["gnp", "-n", `${n}`, "-p", `${p}`, "--seed", `${1000 * n + Math.round(100 * p)}`];
  if (!existsSync(path)) await succeed(["generate", ...model, "-o", path], GRACE);
  return { path, budget: budgetAt({ vertices: n }, percentage), vertices: n };
}

/** No optimum is known beforehand, so only a certificate can check a lower bound. */
function rowsWith(method: readonly string[]): Row<Trial[], string>[] {
  return SET_A.map((each) => ({
    name: each.name,
    async run(folder, settings) {
      const task = await drawn(each, folder);
      const timeLimit = limitFor(task, settings, TIME_LIMIT);
      const run = await certified(task.path, (flags) => trial(task, timeLimit, [...method, ...flags]));
      return verdictOn([run], cellsOf(run));
    },
  }));
}

function figures(trials: readonly Trial[]): (string | number)[] {
  const shown = (values: number[]) => (values.length === 0 ? "" : mean(values).toFixed(2));
  const proven = trials.filter((each) => each.proven);
  return [
    proven.length,
    shown(proven.map(({ seconds }) => seconds)),
    shown(trials.filter((each) => !each.proven).map(({ lower, upper }) => upper - lower)),
    shown(trials.map(({ rootLower, upper }) => upper - rootLower)),
  ];
}

function besideSlide(rows: readonly Finished<Trial[]>[]): string {
  const lines = [...PUBLISHED].flatMap(([n, published]) => {
    const trials = rows.filter(({ name }) => name.startsWith(`n=${n} `)).flatMap(({ data }) => data);
    const line = (solver: string, instances: number, values: (string | number)[]) => ({
      vertices: n,
      solver,
      instances,
      ...Object.fromEntries(COLUMNS.map((column, i) => [column, values[i]])),
    });
    if (trials.length === 0) return [];
    return [
      line("ours", trials.length, figures(trials)),
      line("published, other hardware", SET_A.length / PUBLISHED.size, published),
    ];
  });
  return `${countProven(rows.flatMap(({ data }) => data))}\n\n${markdownTable(lines)}`;
}

export const setA: Suite<Trial[], string> = {
  name: "set-a",
  about:
    `The paper's ${SET_A.length} random instances, drawn anew, beside slide 16. Each run writes a certificate, which is then verified. ` +
    "Seconds are the mean over the solved instances, and [the gaps](experiments.md#the-papers-experiments) are in clique sizes.",
  targets: `${LEAST_PROVEN} are proven within ${TIME_LIMIT} s each.`,
  ...inFolder,
  rows: () => rowsWith([]),
  conclude(rows) {
    const open = rows.filter(({ data: [run] }) => !run.proven).length;
    return {
      text: besideSlide(rows),
      missed: failing({ [`fewer than ${LEAST_PROVEN} proven`]: SET_A.length - open >= LEAST_PROVEN }),
    };
  },
};

export const setAPaper: Suite<Trial[], string> = {
  name: "set-a-paper",
  about: "The same as [set-a](#set-a), with `--method paper`.",
  ...inFolder,
  rows: () => rowsWith(PAPER),
  conclude: (rows) => ({ text: besideSlide(rows) }),
};
