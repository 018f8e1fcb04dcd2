import { rmSync } from "node:fs";
import { type Instance, instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { crashes, measure, measureCommand } from "../measure.js";
import { resultPath } from "../paper/trial.js";
import { span } from "../solve-row.js";
import type { Suite, Verdict } from "../suite.js";

const TIME_LIMIT = 10;
const VERIFY_SECONDS = 600;

/** The instance's budget is known to reach its optimum, so no lower bound may pass it. */
async function blockRow({ path, upper, budget }: Instance, timeLimit: number): Promise<Verdict> {
  const certificate = resultPath("block.certificate");
  try {
    const run = await measureCommand(["block", path, "--target", `${upper}`, "--certificate", certificate], timeLimit);
    if (run.ending !== 0) return { cells: {}, missed: [], wrong: crashes([run]) };
    const { lowerBound, upperBound } = JSON.parse(run.stdout);
    const check = await measure(["verify", path, certificate, "--quiet"], VERIFY_SECONDS);
    return {
      cells: { bounds: span(lowerBound, upperBound), seconds: run.seconds.toFixed(2), MB: Math.round(run.megabytes) },
      data: upperBound === lowerBound ? 0 : 1 - lowerBound / (upperBound ?? Infinity),
      missed: [],
      wrong: [...crashes([check]), ...failing({ [`lower bound above ${budget}`]: lowerBound <= budget })],
    };
  } finally {
    rmSync(certificate, { force: true });
  }
}

export const block: Suite = {
  name: "block",
  summary: `The least cost of each network's known optima, within ${TIME_LIMIT} s and with certificates. It has no target.`,
  rows() {
    const named = instancesIn("networks", "dimacs10").map(
      (instance) => [instance.name.replace(/k=\d+$/, `target ${instance.upper}`), instance] as const,
    );
    // Of the budgets with one optimum, the least says most.
    const distinct = named.filter(([name], i) => name !== named[i - 1]?.[0]);
    return distinct.map(([name, instance]) => ({
      name,
      run: (_, { timeLimit = TIME_LIMIT }) => blockRow(instance, timeLimit),
    }));
  },
  conclude(verdicts) {
    const gaps = [...verdicts.values()].map(({ data }) => Number(data ?? 1));
    const widest = (100 * Math.max(0, ...gaps)).toFixed(1);
    const proven = gaps.filter((gap) => gap === 0).length;
    return { text: `${proven} of ${gaps.length} proven. The widest gap is ${widest}% of its upper bound.`, missed: [] };
  },
};
