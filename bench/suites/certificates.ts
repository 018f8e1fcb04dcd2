import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Instance, instancesIn, isSolved } from "../expected.js";
import { failing, valueFaults } from "../faults.js";
import { crashes, measure, measureCommand } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const TIME_LIMIT = 240;
const MOST_OVERHEAD = 0.1;
/** A solve's time varies with its threads' timing, so a row takes the medians of as many rounds as fit. */
const ROUNDS = { most: 5, seconds: 20 };

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function certifyRow(instance: Instance, certificate: string, timeLimit: number): Promise<Verdict> {
  const solve = ["solve", instance.path, "-k", `${instance.budget}`];
  const rounds: number[][] = [];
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
  }
  const [plain, certified, verified] = [0, 1, 2].map((i) => median(rounds.map((round) => round[i])));
  return {
    cells: {
      solve: plain.toFixed(2),
      certified: certified.toFixed(2),
      verify: verified.toFixed(2),
      added: `${(100 * (certified / plain - 1)).toFixed(0)}%`,
      kB: Math.ceil(statSync(certificate).size / 1000),
      rounds: rounds.length,
    },
    missed: failing({
      "verifying is no faster than solving": verified < plain,
      "writing adds over 10%": certified <= (1 + MOST_OVERHEAD) * plain,
    }),
    wrong: [],
  };
}

export const certificates: Suite<string> = {
  name: "certificates",
  summary:
    "Every known optimum verifies in less time than it took to solve, and writing its certificate adds at most 10%.",
  start: async () => mkdtempSync(join(tmpdir(), "interdict-")),
  stop: async (folder) => rmSync(folder, { recursive: true }),
  rows: () =>
    instancesIn("networks", "dimacs10", "dimacs")
      .filter(isSolved)
      .map((instance) => ({
        name: instance.name,
        run: (folder, { timeLimit = TIME_LIMIT }) => certifyRow(instance, join(folder, "row.cert"), timeLimit),
      })),
};
