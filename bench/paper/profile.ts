import { CONFIGURATIONS } from "../../coordinator/methods/clique-inter/configurations.js";
import { markdownTable } from "../markdown.js";
import type { Suite } from "../suite.js";
import { linesFile } from "./picture.js";
import { drawn, SET_A } from "./set-a.js";
import { PAPER, saveResult, type Trial, timeOf, trial, trialsIn, verdictOn } from "./trial.js";

const TIME_LIMIT = 10;
const SUBSET = SET_A.filter(({ n, p }) => [50, 100].includes(n) && [0.1, 0.3, 0.5, 0.7, 0.9].includes(p));
const SOLVERS = [
  { name: "default", flags: [] },
  ...Object.keys(CONFIGURATIONS).map((name) => ({ name, flags: [...PAPER, "--configuration", name] })),
];

/** For each instance that a solver proved, its time over the best solver's. Ascending. */
function ratiosOf(instances: readonly Trial[][], solver: number): number[] {
  const best = (trials: Trial[]) => Math.min(...trials.filter(({ proven }) => proven).map(({ seconds }) => seconds));
  return instances
    .filter((trials) => trials[solver].proven)
    .map((trials) => trials[solver].seconds / best(trials))
    .sort((a, b) => a - b);
}

export const profile: Suite = {
  name: "profile",
  summary: `The performance profile of the default and the paper's five configurations, on ${SUBSET.length} instances of Set A.`,
  rows: () =>
    SUBSET.map((each) => ({
      name: each.name,
      run: async (_, { timeLimit = TIME_LIMIT }) => {
        const instance = drawn(each);
        const trials: Trial[] = [];
        for (const { flags } of SOLVERS) trials.push(await trial(instance, timeLimit, flags));
        return verdictOn(trials, Object.fromEntries(SOLVERS.map(({ name }, i) => [name, timeOf(trials[i])])));
      },
    })),
  conclude(verdicts) {
    const instances = [...verdicts.values()].map(trialsIn);
    const solvers = SOLVERS.map(({ name }, i) => ({ name, ratios: ratiosOf(instances, i) }));
    const steps = [1, ...solvers.flatMap(({ ratios }) => ratios)].sort((a, b) => a - b);
    steps.push(1.2 * steps[steps.length - 1]);
    const within = (ratios: number[], factor: number) => ratios.filter((ratio) => ratio <= factor).length;
    const lines = solvers.map(({ name, ratios }) => ({
      name,
      points: steps.map((x) => ({ x, y: within(ratios, x) / instances.length })),
    }));
    const axes = { x: "Time over the fastest solver's", y: "Share of the instances proven" };
    const path = saveResult("profile.svg", linesFile("Performance profile on Set A", axes, lines, true));
    const table = solvers.map(({ name, ratios }) => ({
      solver: name,
      proven: ratios.length,
      fastest: within(ratios, 1),
      "within 2 times": within(ratios, 2),
      "within 10 times": within(ratios, 10),
    }));
    return { text: `${markdownTable(table)}\n\nWrote ${path}`, missed: [] };
  },
};
