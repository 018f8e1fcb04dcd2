import { join } from "node:path";
import { readGraph } from "../../app/index.js";
import { writeCopies } from "../copies.js";
import { instanceNamed } from "../expected.js";
import { failing } from "../faults.js";
import { geometricMean } from "../figures.js";
import { inFolder } from "../folder.js";
import { succeed } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";
import { cellsOf, check, missesOf, type Task, timeSolve, trial, verdictOn } from "../trial.js";

const SOCIAL = { vertices: 1_000_000, edges: 20_000_000, seconds: 120, megabytes: 3000, gap: 1 };
const FEW = { copies: 8, seconds: 20, megabytes: 1500 };
const MANY = { copies: 80, ratio: 12, megabytes: 10_000 };
const SHORT_RUNS = 6;
const TIME_LIMIT = 600;
/** The target is for the whole process, which outlasts its time limit a little. */
const ENDING_SECONDS = 2;

const millions = (edges: number): string => (edges / 1e6).toFixed(1);

/** With the budget multiplied too, the copies have the optimum of one: some copy gets no more than its share. */
async function copiesIn(folder: string, copies: number): Promise<Task & { edges: number }> {
  const single = instanceNamed("networks/ego-Twitter k=814");
  const path = join(folder, `${copies}-copies.txt`);
  await writeCopies(await readGraph(single.path), copies, path);
  return {
    ...single,
    path,
    budget: copies * single.budget,
    vertices: copies * single.vertices,
    edges: copies * single.edges,
  };
}

async function fewRow(folder: string, timeLimit: number): Promise<Verdict> {
  const few = await copiesIn(folder, FEW.copies);
  const run = await trial(few, timeLimit);
  return verdictOn([run], { "million edges": millions(few.edges), ...cellsOf(run), growth: "" }, missesOf(run, FEW));
}

/** The machine's speed drifts within a minute, so short runs surround the long one, with no other work between them. */
async function manyRow(folder: string, timeLimit: number): Promise<Verdict> {
  const few = await copiesIn(folder, FEW.copies);
  const many = await copiesIn(folder, MANY.copies);
  const short = [];
  while (short.length < SHORT_RUNS / 2) short.push(await timeSolve(few, timeLimit));
  const long = await timeSolve(many, timeLimit);
  while (short.length < SHORT_RUNS) short.push(await timeSolve(few, timeLimit));

  const growth = long.seconds / geometricMean(short.map(({ seconds }) => seconds));
  const run = await check(many, long);
  const runs = [run];
  for (const each of short) runs.push(await check(few, each));
  return verdictOn(runs, { "million edges": millions(many.edges), ...cellsOf(run), growth: growth.toFixed(1) }, [
    ...missesOf(run, MANY),
    ...failing({ [`over ${MANY.ratio} times as long`]: growth <= MANY.ratio }),
  ]);
}

async function socialRow(folder: string, timeLimit: number): Promise<Verdict> {
  const { vertices, edges, gap } = SOCIAL;
  const path = join(folder, "social.txt");
  await succeed(["generate", "social", "-n", `${vertices}`, "-m", `${edges}`, "-o", path], TIME_LIMIT);
  const run = await trial({ path, budget: vertices / 100, vertices, edges }, timeLimit);
  return verdictOn([run], { "million edges": millions(edges), ...cellsOf(run) }, [
    ...missesOf(run, { ...SOCIAL, proof: false }),
    ...failing({ [`bounds over ${gap} apart`]: run.upper - run.lower <= gap }),
  ]);
}

export const large: Suite<unknown, string> = {
  name: "large",
  about:
    "Disjoint copies of ego-Twitter with shuffled ids, and a graph from `interdict generate social`, at a budget of 1%. " +
    `Growth is the time for ${MANY.copies} copies over the geometric mean of ${SHORT_RUNS} more runs of ${FEW.copies} copies, ` +
    "half of them just before it and half just after.",
  targets:
    `${FEW.copies} copies are proven in ${FEW.seconds} s and ${FEW.megabytes} MB, and ${MANY.copies} in ${MANY.ratio} times as long ` +
    `and ${MANY.megabytes} MB. The social graph's bounds are within ${SOCIAL.gap} in ${SOCIAL.seconds} s and ${SOCIAL.megabytes} MB.`,
  listsRows: true,
  ...inFolder,
  rows: () => [
    { name: `${FEW.copies} copies`, run: (folder, { timeLimit = TIME_LIMIT }) => fewRow(folder, timeLimit) },
    { name: `${MANY.copies} copies`, run: (folder, { timeLimit = TIME_LIMIT }) => manyRow(folder, timeLimit) },
    { name: "social", run: (folder, { timeLimit = SOCIAL.seconds - ENDING_SECONDS }) => socialRow(folder, timeLimit) },
  ],
};
