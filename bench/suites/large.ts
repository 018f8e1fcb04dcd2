import { join } from "node:path";
import { readGraph } from "../../io/formats/read.js";
import { writeCopies } from "../copies.js";
import { instancesIn } from "../expected.js";
import { type Answer, failing, policyFaults } from "../faults.js";
import { inFolder } from "../folder.js";
import { geometricMean } from "../mean.js";
import { crashes, type Measurement, measure, measureCommand } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const SOCIAL = { vertices: 1_000_000, edges: 20_000_000, seconds: 120, megabytes: 3000 };
const FEW = { copies: 8, seconds: 20, megabytes: 1500 };
const MANY = { copies: 80, ratio: 12, megabytes: 10_000 };
const SHORT_RUNS = 6;
const TIME_LIMIT = 600;
/** The target is for the whole process, which outlasts its time limit a little. */
const ENDING_SECONDS = 2;

interface Solved {
  readonly run: Measurement;
  readonly answer?: Answer;
  readonly wrong: string[];
}

interface Task {
  readonly path: string;
  readonly budget: number;
  /** Bounds on the optimum that are known. */
  readonly known?: { readonly lower: number; readonly upper: number };
}

function time({ path, budget }: Task, timeLimit: number): Promise<Measurement> {
  return measureCommand(["solve", path, "-k", `${budget}`], timeLimit);
}

async function check({ path, budget, known }: Task, run: Measurement): Promise<Solved> {
  if (run.ending !== 0) return { run, wrong: crashes([run]) };
  const answer: Answer = JSON.parse(run.stdout);
  const agrees = !known || (answer.lowerBound <= known.upper && answer.upperBound >= known.lower);
  const faults = policyFaults(await readGraph(path), budget, answer);
  return { run, answer, wrong: [...faults, ...failing({ [`the optimum is ${known?.upper}`]: agrees })] };
}

function verdictOf({ run, answer, wrong }: Solved, seconds: number, megabytes: number, gap: number): Verdict {
  const cells = {
    bounds: answer ? `${answer.lowerBound}..${answer.upperBound}` : "",
    seconds: run.seconds.toFixed(1),
    target: seconds.toFixed(1),
    MB: Math.round(run.megabytes),
    ratio: "",
  };
  const missed = failing({
    [`bounds over ${gap} apart`]: answer !== undefined && answer.upperBound - answer.lowerBound <= gap,
    "too slow": run.seconds <= seconds,
    [`over ${megabytes} MB`]: run.megabytes <= megabytes,
  });
  return { cells, missed, wrong };
}

/** With the budget multiplied too, the copies have the optimum of one: some copy gets no more than its share. */
async function copiesIn(folder: string, copies: number): Promise<Task> {
  const [, single] = instancesIn("networks").filter(({ file }) => file.includes("ego-Twitter"));
  const path = join(folder, `${copies}-copies.txt`);
  await writeCopies(await readGraph(single.path), copies, path);
  return { path, budget: copies * single.budget, known: single };
}

async function fewRow(folder: string, timeLimit: number): Promise<Verdict> {
  const few = await copiesIn(folder, FEW.copies);
  return verdictOf(await check(few, await time(few, timeLimit)), FEW.seconds, FEW.megabytes, 0);
}

/** The machine's speed drifts within a minute, so short runs surround the long one, with no other work between them. */
async function manyRow(folder: string, timeLimit: number): Promise<Verdict> {
  const few = await copiesIn(folder, FEW.copies);
  const many = await copiesIn(folder, MANY.copies);
  const short: Measurement[] = [];
  while (short.length < SHORT_RUNS / 2) short.push(await time(few, timeLimit));
  const long = await time(many, timeLimit);
  while (short.length < SHORT_RUNS) short.push(await time(few, timeLimit));

  const unit = geometricMean(short.map(({ seconds }) => seconds));
  const { cells, missed, wrong } = verdictOf(await check(many, long), MANY.ratio * unit, MANY.megabytes, 0);
  for (const run of short) wrong.push(...(await check(few, run)).wrong);
  return { cells: { ...cells, ratio: (long.seconds / unit).toFixed(1) }, missed, wrong };
}

async function socialRow(folder: string, timeLimit: number): Promise<Verdict> {
  const social = { path: join(folder, "social.txt"), budget: SOCIAL.vertices / 100 };
  const size = ["-n", `${SOCIAL.vertices}`, "-m", `${SOCIAL.edges}`];
  await measure(["generate", "social", ...size, "-o", social.path], TIME_LIMIT);
  return verdictOf(await check(social, await time(social, timeLimit)), SOCIAL.seconds, SOCIAL.megabytes, 1);
}

export const large: Suite<string> = {
  name: "large",
  summary: "Disjoint copies of ego-Twitter up to 107 million edges, and a generated social graph of 20 million.",
  ...inFolder,
  rows: () => [
    { name: `${FEW.copies} copies`, run: (folder, { timeLimit = TIME_LIMIT }) => fewRow(folder, timeLimit) },
    { name: `${MANY.copies} copies`, run: (folder, { timeLimit = TIME_LIMIT }) => manyRow(folder, timeLimit) },
    { name: "social", run: (folder, { timeLimit = SOCIAL.seconds - ENDING_SECONDS }) => socialRow(folder, timeLimit) },
  ],
};
