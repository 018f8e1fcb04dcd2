import { statSync } from "node:fs";
import { join } from "node:path";
import { type Instance, instancesIn, isSolved } from "../expected.js";
import { failing, valueFaults } from "../faults.js";
import { inFolder } from "../folder.js";
import { geometricMean } from "../mean.js";
import { crashes, measure, measureCommand } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const TIME_LIMIT = 240;
const MOST_OVERHEAD = 0.1;
/** A solve's time varies with its threads' timing, so a row takes the medians of as many rounds as fit. */
const ROUNDS = { most: 5, seconds: 20 };

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Two runs of one solve differ by more than the target, so a row is judged by the time from the end of its solve to
 * the end of its process, when the file is written. The whole processes are compared over all the rows.
 */
async function certifyRow(instance: Instance, certificate: string, timeLimit: number): Promise<Verdict> {
  const solve = ["solve", instance.path, "-k", `${instance.budget}`];
  const rounds: number[][] = [];
  const writing: number[] = [];
  while (rounds.length < ROUNDS.most && rounds.flat().reduce((a, b) => a + b, 0) < ROUNDS.seconds) {
    const runs = [
      await measureCommand(solve, timeLimit),
      await measureCommand([...solve, "--certificate", certificate], timeLimit),
      await measure(["verify", instance.path, certificate, "--json"], 2 * timeLimit),
    ];
    if (crashes(runs).length > 0)
      return { cells: { solve: "", certified: "", verify: "" }, missed: [], wrong: crashes(runs) };
    const [plain, answer, { claims }] = runs.map(({ stdout }) => JSON.parse(stdout));
    const same = claims[0].lowerBound === answer.lowerBound && claims[0].upperBound === answer.upperBound;
    const wrong = [...valueFaults(instance, answer), ...failing({ "the certificate has other bounds": same })];
    const missed = failing({ "not proven": plain.status === "optimal" && answer.status === "optimal" });
    if (wrong.length + missed.length > 0) return { cells: { solve: "", certified: "", verify: "" }, missed, wrong };
    rounds.push(runs.map(({ seconds }) => seconds));
    const afterwards = [plain, answer].map(({ stats }, i) => runs[i].seconds - stats.seconds);
    writing.push(afterwards[1] - afterwards[0]);
  }
  const [plain, certified, verified] = [0, 1, 2].map((i) => median(rounds.map((round) => round[i])));
  return {
    cells: {
      solve: plain.toFixed(2),
      certified: certified.toFixed(2),
      verify: verified.toFixed(2),
      added: percent(certified / plain - 1),
      writing: percent(median(writing) / plain),
      kB: Math.ceil(statSync(certificate).size / 1000),
      rounds: rounds.length,
    },
    data: certified / plain,
    missed: failing({
      "verifying is no faster than solving": verified < plain,
      "writing adds over 10%": median(writing) <= MOST_OVERHEAD * plain,
    }),
    wrong: [],
  };
}

export const certificates: Suite<string> = {
  name: "certificates",
  summary:
    "Every known optimum verifies in less time than it took to solve, and writing its certificate adds at most 10%.",
  ...inFolder,
  rows: () =>
    instancesIn("networks", "dimacs10", "dimacs")
      .filter(isSolved)
      .map((instance) => ({
        name: instance.name,
        run: (folder, { timeLimit = TIME_LIMIT }) => certifyRow(instance, join(folder, "row.cert"), timeLimit),
      })),
  conclude(verdicts) {
    const ratios = [...verdicts.values()].flatMap(({ data }) => (typeof data === "number" ? data : []));
    const added = geometricMean(ratios) - 1;
    return {
      text: `With a certificate the whole process takes ${percent(added)} longer, as a geometric mean of ${ratios.length} rows.`,
      missed: failing({ "a certificate adds over 10% on the whole": added <= MOST_OVERHEAD }),
    };
  },
};
