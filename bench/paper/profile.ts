import { inFolder } from "../folder.js";
import { markdownTable } from "../markdown.js";
import type { Suite } from "../suite.js";
import { limitFor, PAPER, type Trial, timeOf, trial, verdictOn } from "../trial.js";
import { linesPicture } from "./picture.js";
import { drawn, SET_A } from "./set-a.js";

const TIME_LIMIT = 10;
const SUBSET = SET_A.filter(({ n, p }) => [50, 100].includes(n) && [0.1, 0.3, 0.5, 0.7, 0.9].includes(p));
const CONFIGURATIONS = ["full", "no-bounds", "no-maximality", "basic", "basic-ilp"];
const SOLVERS = [
  { name: "default", flags: [] },
  ...CONFIGURATIONS.map((name) => ({ name, flags: [...PAPER, "--configuration", name] })),
];

/** For each instance that a solver proved, its time over the best solver's. Ascending. */
function ratiosOf(instances: readonly Trial[][], solver: number): number[] {
  const best = (trials: Trial[]) => Math.min(...trials.filter(({ proven }) => proven).map(({ seconds }) => seconds));
  return instances
    .filter((trials) => trials[solver].proven)
    .map((trials) => trials[solver].seconds / best(trials))
    .sort((a, b) => a - b);
}

export const profile: Suite<Trial[], string> = {
  name: "profile",
  about:
    `The default method and the five [configurations](method.md) of \`--method paper\`, as on slide 24, on ${SUBSET.length} instances of Set A: ` +
    "50 and 100 vertices, at densities 0.1, 0.3, 0.5, 0.7 and 0.9. The picture shows the share that each proves within a " +
    "factor of the fastest one's time.",
  ...inFolder,
  rows: () =>
    SUBSET.map((each) => ({
      name: each.name,
      run: async (folder, settings) => {
        const instance = await drawn(each, folder);
        const timeLimit = limitFor(instance, settings, TIME_LIMIT);
        const trials: Trial[] = [];
        for (const { flags } of SOLVERS) trials.push(await trial(instance, timeLimit, flags));
        return verdictOn(trials, Object.fromEntries(SOLVERS.map(({ name }, i) => [name, timeOf(trials[i])])));
      },
    })),
  conclude(rows) {
    const instances = rows.map(({ data }) => data);
    const solvers = SOLVERS.map(({ name }, i) => ({ name, ratios: ratiosOf(instances, i) }));
    const steps = [1, ...solvers.flatMap(({ ratios }) => ratios)].sort((a, b) => a - b);
    steps.push(1.2 * steps[steps.length - 1]);
    const within = (ratios: number[], factor: number) => ratios.filter((ratio) => ratio <= factor).length;
    const lines = solvers.map(({ name, ratios }) => ({
      name,
      points: steps.map((x) => ({ x, y: within(ratios, x) / instances.length })),
    }));
    const axes = { x: "Time over the fastest solver's", y: "Share of the instances proven" };
    const title = "Performance profile on Set A";
    const table = solvers.map(({ name, ratios }) => ({
      solver: name,
      proven: ratios.length,
      fastest: within(ratios, 1),
      "within 2 times": within(ratios, 2),
      "within 10 times": within(ratios, 10),
    }));
    return {
      text: `The time limit is ${instances[0][0].timeLimit} s for each run.\n\n${markdownTable(table)}`,
      pictures: [{ file: "profile.svg", title, svg: linesPicture(title, axes, lines, true) }],
    };
  },
};
