import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import type { BlockResult } from "../../app/index.js";
import { graphFile } from "../expected.js";
import { failing } from "../faults.js";
import { span } from "../figures.js";
import { answerOf } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";
import { certified } from "../trial.js";

const MOST_SECONDS = 5;

type Listed = Record<"file" | "costs" | "target" | "costAtMost" | "protect", string>;

async function costsRow(
  folder: string,
  { file, costs, target, costAtMost, protect }: Listed,
  timeLimit: number,
): Promise<Verdict> {
  const path = join(folder, file);
  const prices = ["--costs", join(folder, costs), ...(protect ? ["--protect", join(folder, protect)] : [])];
  const { answer, seconds } = await certified(path, (flags) =>
    answerOf<BlockResult>(["block", path, "--target", target, ...prices, ...flags], timeLimit),
  );
  const [lower, upper] = [answer.lowerBound ?? Infinity, answer.upperBound ?? Infinity];
  return {
    cells: { cost: span(lower, upper), seconds: seconds.toFixed(2) },
    data: undefined,
    missed: failing({ [`not proven within ${MOST_SECONDS} s`]: lower === upper && seconds <= MOST_SECONDS }),
    wrong: failing({ [`a policy of cost ${costAtMost} is known`]: lower <= Number(costAtMost) }),
  };
}

export const largeCosts: Suite = {
  name: "large-costs",
  about: "`block` on small graphs whose costs reach 10⁹ and differ by single units, with each certificate verified.",
  targets: `Each is proven within ${MOST_SECONDS} s.`,
  listsRows: true,
  rows: () => {
    const table = graphFile("../inputs/large-costs/expected.tsv");
    return parse<Listed>(readFileSync(table), { delimiter: "\t", columns: true }).map((listed) => ({
      name: listed.file,
      run: (_, { timeLimit = 2 * MOST_SECONDS }) => costsRow(dirname(table), listed, timeLimit),
    }));
  },
};
