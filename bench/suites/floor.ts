import { fileURLToPath } from "node:url";
import { type Instance, instancesIn } from "../expected.js";
import { failing, valueFaults } from "../faults.js";
import { geometricMean } from "../mean.js";
import { crashes, type Measurement, measure, measureCommand } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const TIME_LIMIT = 60;
const MOST_RATIO = { clique: 3, node: 6 };
const START_UPS = 15;
const EXAMPLE = fileURLToPath(new URL("../../examples/harbour.csv", import.meta.url));

function ratioOf(ours: readonly Measurement[], floor: readonly Measurement[], most: number, wrong: string[]): Verdict {
  const mean = (runs: readonly Measurement[]): number => geometricMean(runs.map(({ seconds }) => seconds));
  const ratio = mean(ours) / mean(floor);
  return {
    cells: { runs: ours.length, solve: mean(ours).toFixed(3), floor: mean(floor).toFixed(3), ratio: ratio.toFixed(2) },
    missed: failing({ [`over ${most} times`]: ratio <= most }),
    wrong: [...crashes([...ours, ...floor]), ...wrong],
  };
}

async function againstClique(instances: readonly Instance[], timeLimit: number): Promise<Verdict> {
  const [solves, cliques, wrong]: [Measurement[], Measurement[], string[]] = [[], [], []];
  for (const instance of instances) {
    const run = await measureCommand(["solve", instance.path, "-k", `${instance.budget}`], timeLimit);
    solves.push(run);
    cliques.push(await measureCommand(["clique", instance.path], timeLimit));
    if (run.ending === 0) wrong.push(...valueFaults(instance, JSON.parse(run.stdout)));
  }
  return ratioOf(solves, cliques, MOST_RATIO.clique, wrong);
}

async function againstNode(): Promise<Verdict> {
  const [solves, idles]: Measurement[][] = [[], []];
  for (let i = 0; i < START_UPS; i++) {
    solves.push(await measure(["solve", EXAMPLE, "-k", "4"], TIME_LIMIT));
    idles.push(await measure(["0"], TIME_LIMIT, "-e"));
  }
  return ratioOf(solves, idles, MOST_RATIO.node, []);
}

export const floor: Suite = {
  name: "floor",
  summary: "A solve against the least that it could take, as geometric means: `interdict clique`, and `node -e 0`.",
  rows: () => [
    { name: "start-up", run: againstNode },
    {
      name: "networks at 0.5% and 1%",
      run: (_, { timeLimit = TIME_LIMIT }) =>
        againstClique(
          instancesIn("networks").filter(({ budget, vertices }) => budget <= Math.ceil(vertices / 100)),
          timeLimit,
        ),
    },
  ],
};
