import { join } from "node:path";
import { readGraph } from "../../src/graph/formats/read.js";
import { writeCopies } from "../copies.js";
import { instancesIn } from "../expected.js";
import { type Answer, failing, policyFaults } from "../faults.js";
import { inFolder } from "../folder.js";
import { crashes, type Measurement, measure, measureCommand } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const SOCIAL = { vertices: 1_000_000, edges: 20_000_000, seconds: 120, megabytes: 3000 };
const FEW = { copies: 8, seconds: 20, megabytes: 1500 };
const MANY = { copies: 80, ratio: 12, megabytes: 10_000 };
const TIME_LIMIT = 600;
/** The target is for the whole process, which outlasts its time limit a little. */
const ENDING_SECONDS = 2;

interface Solved {
  readonly run: Measurement;
  readonly answer?: Answer;
  readonly wrong: string[];
}

async function solveFile(path: string, budget: number, timeLimit: number): Promise<Solved> {
  const run = await measureCommand(["solve", path, "-k", `${budget}`], timeLimit);
  if (run.ending !== 0) return { run, wrong: crashes([run]) };
  const answer: Answer = JSON.parse(run.stdout);
  return { run, answer, wrong: policyFaults(await readGraph(path), budget, answer) };
}

function verdictOf({ run, answer, wrong }: Solved, seconds: number, megabytes: number, gap: number): Verdict {
  const cells = {
    bounds: answer ? `${answer.lowerBound}..${answer.upperBound}` : "",
    seconds: run.seconds.toFixed(1),
    target: seconds.toFixed(1),
    MB: Math.round(run.megabytes),
  };
  const missed = failing({
    [`bounds over ${gap} apart`]: answer !== undefined && answer.upperBound - answer.lowerBound <= gap,
    "too slow": run.seconds <= seconds,
    [`over ${megabytes} MB`]: run.megabytes <= megabytes,
  });
  return { cells, missed, wrong };
}

/** With the budget multiplied too, the copies have the optimum of one: some copy gets no more than its share. */
async function solveCopies(folder: string, copies: number, timeLimit: number): Promise<Solved> {
  const [, single] = instancesIn("networks").filter(({ file }) => file.includes("ego-Twitter"));
  const path = join(folder, "copies.txt");
  await writeCopies(await readGraph(single.path), copies, path);
  const { run, answer, wrong } = await solveFile(path, copies * single.budget, timeLimit);
  const agrees = !answer || (answer.lowerBound <= single.upper && answer.upperBound >= single.lower);
  return { run, answer, wrong: [...wrong, ...failing({ [`the optimum is ${single.upper}`]: agrees })] };
}

async function socialRow(folder: string, timeLimit: number): Promise<Verdict> {
  const path = join(folder, "social.txt");
  await measure(["generate", "social", "-n", `${SOCIAL.vertices}`, "-m", `${SOCIAL.edges}`, "-o", path], TIME_LIMIT);
  return verdictOf(await solveFile(path, SOCIAL.vertices / 100, timeLimit), SOCIAL.seconds, SOCIAL.megabytes, 1);
}

export const large: Suite<string> = {
  name: "large",
  summary: "Disjoint copies of ego-Twitter up to 107 million edges, and a generated social graph of 20 million.",
  ...inFolder,
  rows: () => [
    {
      name: `${FEW.copies} copies`,
      run: async (folder, { timeLimit = TIME_LIMIT }) =>
        verdictOf(await solveCopies(folder, FEW.copies, timeLimit), FEW.seconds, FEW.megabytes, 0),
    },
    {
      name: `${MANY.copies} copies`,
      run: async (folder, { timeLimit = TIME_LIMIT }) => {
        const { run } = await solveCopies(folder, FEW.copies, timeLimit);
        return verdictOf(
          await solveCopies(folder, MANY.copies, timeLimit),
          MANY.ratio * run.seconds,
          MANY.megabytes,
          0,
        );
      },
    },
    { name: "social", run: (folder, { timeLimit = SOCIAL.seconds - ENDING_SECONDS }) => socialRow(folder, timeLimit) },
  ],
};
