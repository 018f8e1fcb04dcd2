import type { BlockResult } from "../../app/index.js";
import { type Instance, instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { span } from "../figures.js";
import { answerOf } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";
import { certified, countProven } from "../trial.js";

const TIME_LIMIT = 10;

interface Figures {
  readonly proven: boolean;
  readonly timeLimit: number;
  /** As a share of the upper bound. */
  readonly gap: number;
}

/** The instance's budget is known to reach its optimum, so no lower bound may pass it. */
async function blockRow({ path, upper: target, budget }: Instance, timeLimit: number): Promise<Verdict<Figures>> {
  const { answer, seconds, megabytes } = await certified(path, (flags) =>
    answerOf<BlockResult>(["block", path, "--target", `${target}`, ...flags], timeLimit),
  );
  const [lower, upper] = [answer.lowerBound ?? Infinity, answer.upperBound ?? Infinity];
  return {
    cells: { bounds: span(lower, upper), seconds: seconds.toFixed(2), MB: Math.round(megabytes) },
    data: { proven: lower === upper, timeLimit, gap: lower === upper ? 0 : 1 - lower / upper },
    missed: [],
    wrong: failing({ [`lower bound above ${budget}`]: lower <= budget }),
  };
}

export const block: Suite<Figures> = {
  name: "block",
  about:
    "`interdict block` finds the least cost of each distinct optimum in `networks`. Each run writes a certificate, " +
    "which is then verified.",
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
  conclude(rows) {
    const runs = rows.map(({ data }) => data);
    const widest = (100 * Math.max(...runs.map(({ gap }) => gap))).toFixed(1);
    return { text: `${countProven(runs)} The widest gap is ${widest}% of its upper bound.` };
  },
};
