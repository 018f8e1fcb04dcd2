import { budgetAt, instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { span } from "../figures.js";
import type { Suite } from "../suite.js";
import { PAPER, timeOf, trial, verdictOn } from "../trial.js";

const TIME_LIMIT = 120;
const MEGABYTES = 2000;
/** Slide 17's |Vp| at 0.5% and at 1%, where it gives one. */
const PUBLISHED_REDUCTIONS: Record<string, (number | undefined)[]> = {
  "ia-email-EU": [30_375, 29_212],
  rgg_n_2_15_s0: [undefined, 30_848],
  "ia-enron-large": [27_791, 26_651],
  "tech-internet-as": [31_783],
  "fe-body": [2259, 2259],
  "fe-tooth": [7, 7],
};

export const setC: Suite = {
  name: "set-c",
  about:
    "Six of the paper's networks at 0.5% and 1%, by both methods, beside slide 17. Vp is the number of vertices that the " +
    "coreness reduction drops. An empty published time means that the bounds alone solved the row.",
  targets: `Both methods prove each within ${TIME_LIMIT} s and ${MEGABYTES} MB.`,
  listsRows: true,
  rows: () =>
    Object.entries(PUBLISHED_REDUCTIONS).flatMap(([network, reductions]) =>
      instancesIn("networks")
        .filter((each) => each.name.startsWith(`networks/${network} `) && each.budget <= budgetAt(each, 1))
        .map((instance) => ({
          name: instance.name,
          run: async (_, { timeLimit = TIME_LIMIT }) => {
            const [level, paper] = [await trial(instance, timeLimit), await trial(instance, timeLimit, PAPER)];
            const cells = {
              optimum: span(level.lower, level.upper),
              "default s": timeOf(level),
              "--method paper s": timeOf(paper),
              "--method paper MB": Math.round(paper.megabytes),
              Vp: paper.reducedVertices ?? "",
              "published s, other hardware": instance.published?.seconds ?? "",
              "published Vp": reductions[Number(instance.budget === budgetAt(instance, 1))] ?? "",
            };
            const missed = failing({
              "not proven": level.proven && paper.proven,
              "over 2 GB": Math.max(level.megabytes, paper.megabytes) <= MEGABYTES,
            });
            return verdictOn([level, paper], cells, missed);
          },
        })),
    ),
};
