import { instancesIn, isSolved } from "../expected.js";
import { failing } from "../faults.js";
import { geometricMean } from "../mean.js";
import type { Suite } from "../suite.js";
import { PAPER, timeOf, trial, trialsIn, verdictOn } from "./trial.js";

const CAP = 120;
const COUNTS_FROM = 1;
const LEAST_RATIO = 10;

export const methods: Suite = {
  name: "methods",
  summary: `All known optima. Where --method paper needs over ${COUNTS_FROM} s, capped at ${CAP} s, the default is ${LEAST_RATIO} times as fast.`,
  rows: () =>
    instancesIn("dimacs", "networks", "dimacs10")
      .filter(isSolved)
      .map((instance) => ({
        name: instance.name,
        run: async (_, { timeLimit = CAP }) => {
          const [level, paper] = [await trial(instance, timeLimit), await trial(instance, timeLimit, PAPER)];
          const ratio = (paper.seconds / level.seconds).toFixed(1);
          return verdictOn([level, paper], { "default s": timeOf(level), "paper s": timeOf(paper), ratio });
        },
      })),
  conclude(verdicts) {
    const ratios = [...verdicts.values()]
      .map(trialsIn)
      .filter(([, paper]) => paper.seconds > COUNTS_FROM)
      .map(([level, paper]) => paper.seconds / level.seconds);
    if (ratios.length === 0) return { text: `No row took --method paper over ${COUNTS_FROM} s.`, missed: [] };
    const ratio = geometricMean(ratios);
    return {
      text: `On ${ratios.length} rows the default is ${ratio.toFixed(1)} times as fast, as a geometric mean.`,
      missed: failing({ [`under ${LEAST_RATIO} times as fast`]: ratio >= LEAST_RATIO }),
    };
  },
};
