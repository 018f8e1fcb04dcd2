import { fileURLToPath } from "node:url";
import { failing } from "../faults.js";
import { median, range } from "../figures.js";
import type { Suite } from "../suite.js";
import { missesOf, type Trial, trial, verdictOn } from "../trial.js";

const TASK = { path: fileURLToPath(new URL("../../examples/harbour.csv", import.meta.url)), budget: 4 };
const TIME_LIMIT = 60;
const RUNS = 15;
const MOST_SECONDS = 0.5;

export const example: Suite<Trial[]> = {
  name: "example",
  about: `The README's example, \`interdict solve examples/harbour.csv -k ${TASK.budget}\`, run ${RUNS} times without \`npx\`.`,
  targets: `The median is at most ${MOST_SECONDS} s.`,
  rows: () => [
    {
      name: `harbour k=${TASK.budget}`,
      async run(_, { timeLimit = TIME_LIMIT }) {
        const runs: Trial[] = [];
        while (runs.length < RUNS) runs.push(await trial(TASK, timeLimit));
        const middle = median(runs.map(({ seconds }) => seconds));
        const slow = failing({ [`over ${MOST_SECONDS} s`]: middle <= MOST_SECONDS });
        return verdictOn(runs, { "median s": middle.toFixed(2) }, [...runs.flatMap((run) => missesOf(run)), ...slow]);
      },
    },
  ],
  conclude([{ data }]) {
    const times = data.map(({ seconds }) => seconds);
    return { text: `The median time is ${median(times).toFixed(2)} s, and the runs take ${range(times)} s.` };
  },
};
