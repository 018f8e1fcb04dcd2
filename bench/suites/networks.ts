import { budgetAt, type Instance, instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { geometricMean } from "../figures.js";
import { answerOf } from "../measure.js";
import type { Settings, Suite, Verdict } from "../suite.js";
import { cellsOf, missesOf, summaryOf, type Trial, trial } from "../trial.js";

const MOST = { seconds: 10, secondsAtFivePercent: 60, megabytes: 1000, timesClique: 3 };

interface Figures {
  readonly run: Trial;
  /** Its time over that of `interdict clique`, which no solve can go below. */
  readonly timesClique?: number;
}

async function networkRow(instance: Instance, settings: Settings): Promise<Verdict<Figures>> {
  const seconds = instance.budget === budgetAt(instance, 5) ? MOST.secondsAtFivePercent : MOST.seconds;
  // Running on past the target shows by how much it is missed.
  const { timeLimit = 3 * seconds } = settings;
  const run = await trial(instance, timeLimit);
  const compared = instance.file.startsWith("networks/") && instance.budget <= budgetAt(instance, 1);
  const clique = compared ? await answerOf(["clique", instance.path], timeLimit) : undefined;
  return {
    cells: { ...cellsOf(run), "clique s": clique?.seconds.toFixed(2) ?? "" },
    data: { run, timesClique: clique && run.seconds / clique.seconds },
    missed: missesOf(run, { seconds, megabytes: MOST.megabytes }),
    wrong: run.wrong,
  };
}

export const networks: Suite<Figures> = {
  name: "networks",
  about:
    "Real sparse graphs of up to 1.3 million edges, from `networks/` and `dimacs10/`, at three budgets each. At 0.5% " +
    "and 1%, those of `networks/` are also timed with `interdict clique`, which only finds one maximum clique.",
  targets:
    `Each is proven within ${MOST.megabytes} MB and ${MOST.seconds} s, or ${MOST.secondsAtFivePercent} s at 5%. ` +
    `At most ${MOST.timesClique} times as long as \`interdict clique\`, as a geometric mean.`,
  rows: () =>
    instancesIn("networks", "dimacs10").map((instance) => ({
      name: instance.name,
      run: (_, settings) => networkRow(instance, settings),
    })),
  conclude(rows) {
    const text = summaryOf(rows.map(({ name, data }) => ({ name, data: [data.run] })));
    const ratios = rows.flatMap(({ data }) => data.timesClique ?? []);
    if (ratios.length === 0) return { text };
    const ratio = geometricMean(ratios);
    return {
      text: `${text}\n\nA solve takes ${ratio.toFixed(2)} times as long as \`interdict clique\`, as a geometric mean of ${ratios.length} rows.`,
      missed: failing({ [`over ${MOST.timesClique} times \`interdict clique\``]: ratio <= MOST.timesClique }),
    };
  },
};
