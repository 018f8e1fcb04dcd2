import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readGraph, type SolveResult } from "../../app/index.js";
import { randomFrom } from "../../core/random.js";
import { byGraph, instancesIn } from "../expected.js";
import { failing } from "../faults.js";
import { span } from "../figures.js";
import { inFolder } from "../folder.js";
import { answerOf } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";
import { certified, countProven } from "../trial.js";

const TIME_LIMIT = 60;
const HEAVIEST = 10;
const AIMS = { proven: 16, gap: 0.05 };

interface Figures {
  readonly proven: boolean;
  readonly timeLimit: number;
}

async function weightedRow(path: string, table: string, timeLimit: number): Promise<Verdict<Figures>> {
  const [{ labels }, random] = [await readGraph(path), randomFrom(1)];
  const rows = Array.from(
    { length: labels.count },
    (_, v) => `${labels.get(v)},${1 + Math.floor(HEAVIEST * random())}\n`,
  );
  writeFileSync(table, `label,weight\n${rows.join("")}`);
  const { answer, seconds } = await certified(path, (flags) =>
    answerOf<SolveResult>(["solve", path, "--vertex-weights", table, "-k", "0.5%", ...flags], timeLimit),
  );
  const { status, cliqueNumber, budget, lowerBound, upperBound } = answer;
  return {
    cells: {
      budget,
      "heaviest clique": cliqueNumber ?? "",
      bounds: span(lowerBound, upperBound),
      seconds: seconds.toFixed(1),
    },
    data: { proven: status === "optimal", timeLimit },
    missed: failing({
      [`the bounds are over ${100 * AIMS.gap}% apart`]: upperBound - lowerBound <= AIMS.gap * upperBound,
    }),
    wrong: [],
  };
}

export const weights: Suite<Figures, string> = {
  name: "weights",
  about: `\`solve --vertex-weights\` at 0.5% on each graph of \`networks/\`, with seeded weights from 1 to ${HEAVIEST}, and each certificate verified.`,
  targets: `${AIMS.proven} are proven, and the bounds of the rest are within ${100 * AIMS.gap}%.`,
  listsRows: true,
  rows: () =>
    byGraph(instancesIn("networks")).map(([{ name, path }]) => ({
      name: name.replace(/ k=.*/, ""),
      run: (folder, { timeLimit = TIME_LIMIT }) => weightedRow(path, join(folder, "weights.csv"), timeLimit),
    })),
  conclude: (rows) => ({
    text: countProven(rows.map(({ data }) => data)),
    missed: failing({
      [`fewer than ${AIMS.proven} proven`]: rows.filter(({ data }) => data.proven).length >= AIMS.proven,
    }),
  }),
  ...inFolder,
};
