import { atBudget, type Instance, instancesIn, isSolved } from "../expected.js";
import { failing, valueFaults } from "../faults.js";
import { geometricMean } from "../figures.js";
import { markdownTable } from "../markdown.js";
import { commandIn } from "../measure.js";
import { commitOf, otherBuild, VARIABLE } from "../other-build.js";
import type { Settings, Suite, Verdict } from "../suite.js";
import { check, missesOf, type Trial, timeSolve, verdictOn } from "../trial.js";
import { weave, writeWeave } from "../weave.js";

const TIME_LIMIT = 120;
const SEEDS = 3;
/** Shorter runs mostly measure starting Node. */
const COUNTS_FROM = 2;
const MOST_RATIO = 1.15;

interface Figures {
  /** Every run of this build is. */
  readonly proven: boolean;
  readonly seeds: number;
  readonly otherSeconds: number;
  readonly ratio: number;
}

/** The cliques' LP leaves this budget open, so its proof needs zero-half cuts. */
function wikiVote(): Instance {
  const known = instancesIn("networks").filter(({ file }) => file.includes("wiki-Vote"));
  return { ...atBudget(known, 499), lower: 4, upper: 4 };
}

async function compare(instance: Instance, other: string, settings: Settings): Promise<Verdict<Figures>> {
  const { timeLimit = TIME_LIMIT, repeat = SEEDS } = settings;
  const [ours, theirs]: Awaited<ReturnType<typeof timeSolve>>[][] = [[], []];
  for (let seed = 0; seed < repeat; seed++) {
    const solve = (script?: string) => timeSolve(instance, timeLimit, ["--seed", `${seed}`], script);
    // The builds take turns to go first, so that a drift in the machine's speed favours neither.
    if (seed % 2 === 0) theirs.push(await solve(other));
    ours.push(await solve());
    if (seed % 2 === 1) theirs.push(await solve(other));
  }
  const trials: Trial[] = [];
  for (const run of ours) trials.push(await check(instance, run));
  const [seconds, otherSeconds] = [ours, theirs].map((runs) => geometricMean(runs.map((run) => run.seconds)));
  const ratio = seconds / otherSeconds;
  const { cells, missed, wrong } = verdictOn(
    trials,
    { "this build s": seconds.toFixed(2), "other build s": otherSeconds.toFixed(2), ratio: ratio.toFixed(2) },
    trials.flatMap((run) => missesOf(run)),
  );
  const otherFaults = theirs.flatMap(({ answer }) => valueFaults(instance, answer));
  return {
    cells,
    data: { proven: trials.every(({ proven }) => proven), seeds: repeat, otherSeconds, ratio },
    missed,
    wrong: [...wrong, ...otherFaults.map((fault) => `the other build: ${fault}`)],
  };
}

export const release: Suite<Figures> = {
  name: "release",
  about:
    "This build and another take turns on Set B's known optima, wiki-Vote at a budget of 499, and the graph of " +
    `\`weave.mjs 1\` at 1%. A row's time is a geometric mean over seeds, and the row counts if the other build needs over ${COUNTS_FROM} s.`,
  targets: `Each is proven, and the rows that count take at most ${MOST_RATIO} times as long, as a geometric mean.`,
  environment: `${VARIABLE}=FOLDER`,
  rows() {
    const other = commandIn(otherBuild());
    const woven = weave();
    return [...instancesIn("dimacs").filter(isSolved), wikiVote(), woven].map((instance) => ({
      name: instance.name,
      async run(_, settings) {
        if (instance === woven) writeWeave();
        return compare(instance, other, settings);
      },
    }));
  },
  conclude(rows) {
    const opening =
      `The other build is ${commitOf(otherBuild())}. This one proves ${rows.filter(({ data }) => data.proven).length} ` +
      `of ${rows.length} rows with each of ${rows[0].data.seeds} seeds.`;
    const counted = rows.filter(({ data }) => data.otherSeconds > COUNTS_FROM);
    if (counted.length === 0) return { text: `${opening} No row counts.` };
    const ratio = geometricMean(counted.map(({ data }) => data.ratio));
    const table = markdownTable(counted.map(({ name, cells }) => ({ row: name, ...cells })));
    return {
      text: `${opening} On the rows that count it takes ${ratio.toFixed(2)} times as long, as a geometric mean.\n\n${table}`,
      missed: failing({ [`over ${MOST_RATIO} times as long`]: ratio <= MOST_RATIO }),
    };
  },
};
