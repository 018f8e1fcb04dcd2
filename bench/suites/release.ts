import { existsSync } from "node:fs";
import { join } from "node:path";
import { readGraph } from "../../app/index.js";
import { atBudget, type Instance, instancesIn, isSolved } from "../expected.js";
import { type Answer, failing, policyFaults, valueFaults } from "../faults.js";
import { geometricMean } from "../mean.js";
import { commandIn, crashes, type Measurement, measureCommand } from "../measure.js";
import { type Settings, type Suite, Unavailable, type Verdict } from "../suite.js";
import { WEAVE, writeWeave } from "../weave.js";

const VARIABLE = "INTERDICT_RELEASE";
const TIME_LIMIT = 120;
const SEEDS = 3;
/** Shorter runs mostly measure starting Node. */
const COUNTS_FROM = 2;
const MOST_RATIO = 1.15;

function otherCommand(): string {
  const folder = process.env[VARIABLE];
  if (!folder) throw new Unavailable(`Set ${VARIABLE} to a built checkout to compare with`);
  if (!existsSync(join(folder, "package.json")) || !existsSync(commandIn(folder)))
    throw new Unavailable(`${VARIABLE} names ${folder}, which is not a built checkout`);
  return commandIn(folder);
}

/** The cliques' LP leaves this budget open, so its proof needs zero-half cuts. */
function wikiVote(): Instance {
  const known = instancesIn("networks").filter(({ file }) => file.includes("wiki-Vote"));
  return { ...atBudget(known, 499), lower: 4, upper: 4 };
}

async function compare(instance: Instance, other: string, settings: Settings): Promise<Verdict> {
  const { timeLimit = TIME_LIMIT, repeat = SEEDS } = settings;
  if (instance === WEAVE) writeWeave();
  const [ours, theirs]: Measurement[][] = [[], []];
  for (let seed = 0; seed < repeat; seed++) {
    const args = ["solve", instance.path, "-k", `${instance.budget}`, "--seed", `${seed}`];
    // The builds take turns to go first, so that a drift in the machine's speed favours neither.
    if (seed % 2 === 0) theirs.push(await measureCommand(args, timeLimit, other));
    ours.push(await measureCommand(args, timeLimit));
    if (seed % 2 === 1) theirs.push(await measureCommand(args, timeLimit, other));
  }
  const crashed = crashes([...ours, ...theirs]);
  if (crashed.length > 0) return { cells: {}, missed: [], wrong: crashed };

  const [answers, otherAnswers] = [ours, theirs].map((runs) => runs.map(({ stdout }): Answer => JSON.parse(stdout)));
  const graph = await readGraph(instance.path);
  const [seconds, otherSeconds] = [ours, theirs].map((runs) => geometricMean(runs.map((run) => run.seconds)));
  const counts = otherSeconds > COUNTS_FROM;
  return {
    cells: {
      "this build s": seconds.toFixed(2),
      "other build s": otherSeconds.toFixed(2),
      ratio: (seconds / otherSeconds).toFixed(2),
      counts: counts ? "yes" : "no",
    },
    data: counts ? seconds / otherSeconds : undefined,
    missed: failing({ "not proven": answers.every(({ status }) => status === "optimal") }),
    wrong: [
      ...answers.flatMap((one) => [...valueFaults(instance, one), ...policyFaults(graph, instance.budget, one)]),
      ...otherAnswers.flatMap((one) => valueFaults(instance, one)).map((fault) => `the other build: ${fault}`),
    ],
  };
}

export const release: Suite = {
  name: "release",
  summary: `Where the build in ${VARIABLE} needs over ${COUNTS_FROM} s, at most ${MOST_RATIO} times its time, as a geometric mean.`,
  rows() {
    const other = otherCommand();
    return [...instancesIn("dimacs").filter(isSolved), wikiVote(), WEAVE].map((instance) => ({
      name: instance.name,
      run: (_, settings) => compare(instance, other, settings),
    }));
  },
  conclude(verdicts) {
    const ratios = [...verdicts.values()].flatMap(({ data }) => (typeof data === "number" ? data : []));
    if (ratios.length === 0) return { text: `No row took the other build over ${COUNTS_FROM} s.`, missed: [] };
    const ratio = geometricMean(ratios);
    return {
      text: `On ${ratios.length} rows this build takes ${ratio.toFixed(2)} times as long, as a geometric mean.`,
      missed: failing({ [`over ${MOST_RATIO} times as long`]: ratio <= MOST_RATIO }),
    };
  },
};
