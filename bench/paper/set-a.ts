import { gnp } from "../../io/generate/gnp.js";
import { dimacsBytes } from "../../io/generate/model.js";
import type { Instance } from "../expected.js";
import { failing } from "../faults.js";
import { markdownTable } from "../markdown.js";
import { span } from "../solve-row.js";
import type { Suite } from "../suite.js";
import { PAPER, saveResult, type Trial, timeOf, trial, trialsIn, verdictOn } from "./trial.js";

const TIME_LIMIT = 60;
const LEAST_PROVEN = 200;
const DENSITIES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98];
const PERCENTAGES = [5, 10, 20, 40];
/** Slide 16, by the number of vertices: solved, time, exit gap and root gap. */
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
export function drawn({ n, p, percentage }: (typeof SET_A)[number]): Pick<Instance, "path" | "budget"> {
  const bytes = Buffer.concat([...dimacsBytes(gnp(n, p, 1000 * n + Math.round(100 * p)))]);
  return { path: saveResult(`gnp-${n}-${p}.clq`, bytes), budget: Math.ceil((n * percentage) / 100) };
}

function mean(values: readonly number[]): string {
  return values.length === 0 ? "" : (values.reduce((a, b) => a + b) / values.length).toFixed(2);
}

function figures(trials: readonly Trial[]): (string | number)[] {
  const proven = trials.filter((each) => each.proven);
  return [
    proven.length,
    mean(proven.map(({ seconds }) => seconds)),
    mean(trials.filter((each) => !each.proven).map(({ lower, upper }) => upper - lower)),
    mean(trials.map(({ rootLower, upper }) => upper - rootLower)),
  ];
}

export const setA: Suite = {
  name: "set-a",
  summary: `The paper's ${SET_A.length} random instances, by both methods. The default proves ${LEAST_PROVEN} within ${TIME_LIMIT} s each.`,
  rows: () =>
    SET_A.map((each) => ({
      name: each.name,
      run: async (_, { timeLimit = TIME_LIMIT }) => {
        const instance = drawn(each);
        const [level, paper] = [await trial(instance, timeLimit), await trial(instance, timeLimit, PAPER)];
        return verdictOn([level, paper], {
          default: span(level.lower, level.upper),
          "default s": timeOf(level),
          paper: span(paper.lower, paper.upper),
          "paper s": timeOf(paper),
        });
      },
    })),
  conclude(verdicts) {
    const lines = [...PUBLISHED].flatMap(([n, published]) => {
      const pairs = [...verdicts]
        .filter(([name]) => name.startsWith(`n=${n} `))
        .map(([, verdict]) => trialsIn(verdict));
      const line = (solver: string, instances: number, [solved, time, exit, root]: (string | number)[]) => ({
        vertices: n,
        solver,
        instances,
        solved,
        seconds: time,
        "exit gap": exit,
        "root gap": root,
      });
      const ours = ["default", "--method paper"].map((name, i) =>
        line(name, pairs.length, figures(pairs.map((pair) => pair[i]))),
      );
      return pairs.length === 0
        ? []
        : [...ours, line("published, other hardware", SET_A.length / PUBLISHED.size, published)];
    });
    const open = [...verdicts.values()].filter((verdict) => !trialsIn(verdict)[0].proven).length;
    return {
      text: `${markdownTable(lines)}\n\nThe default proved ${verdicts.size - open} of ${verdicts.size}.`,
      missed: failing({ [`fewer than ${LEAST_PROVEN} proven`]: SET_A.length - open >= LEAST_PROVEN }),
    };
  },
};
