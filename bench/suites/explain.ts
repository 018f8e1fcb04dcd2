import type { ExplainResult } from "../../app/index.js";
import { byGraph, instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { answerOf } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";
import { certified } from "../trial.js";

const BUDGET = 20;
const MOST_SECONDS = 30;

async function explainRow(path: string, timeLimit: number): Promise<Verdict> {
  const { answer, seconds } = await certified(path, (flags) =>
    answerOf<ExplainResult>(["explain", path, "-k", `${BUDGET}`, ...flags], timeLimit),
  );
  const { members, baselines, lowerBound, upperBound, explained } = answer;
  return {
    cells: {
      optimum: upperBound,
      removed: members.length,
      essential: members.filter(({ essential }) => essential).length,
      ...Object.fromEntries(baselines.map(({ name, cliqueLeft }) => [`by ${name}`, cliqueLeft ?? "undecided"])),
      seconds: explained ? seconds.toFixed(1) : "limit",
    },
    data: undefined,
    missed: failing({ [`not explained within ${MOST_SECONDS} s`]: explained && seconds <= MOST_SECONDS }),
    wrong: failing({
      "a rule of thumb beats the lower bound": baselines.every(
        ({ cliqueLeft }) => (cliqueLeft ?? Infinity) >= lowerBound,
      ),
    }),
  };
}

export const explain: Suite = {
  name: "explain",
  about: `\`explain\` at a budget of ${BUDGET} on each graph of \`networks/\`, with its certificate verified, and the clique that each rule of thumb leaves.`,
  targets: `Nothing is undecided after ${MOST_SECONDS} s.`,
  listsRows: true,
  rows: () =>
    byGraph(instancesIn("networks")).map(([{ name, path }]) => ({
      name: name.replace(/ k=.*/, ""),
      run: (_, { timeLimit = 2 * MOST_SECONDS }) => explainRow(path, timeLimit),
    })),
};
