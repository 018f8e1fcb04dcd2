import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CurveResult, SolveResult } from "../../app/index.js";
import { mainPolicy } from "../../io/findings.js";
import { graphFile } from "../expected.js";
import { failing } from "../faults.js";
import { inFolder } from "../folder.js";
import { answerOf } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const MOST_MEGABYTES = 5;
const COMMANDS = [["solve", "-k", "1%"], ["solve", "-k", "5%"], ["curve"]];

async function reportRow(args: readonly string[], report: string, timeLimit: number): Promise<Verdict> {
  const { answer, seconds } = await answerOf<SolveResult | CurveResult>([...args, "--report", report], timeLimit);
  const removed = new Set(mainPolicy(answer));
  const page = readFileSync(report);
  const rows = page.toString().split("<script")[0].split('<th scope="row">').length - 1;
  const megabytes = page.length / 1e6;
  return {
    cells: {
      status: answer.status,
      "vertices listed": rows,
      "page MB": megabytes.toFixed(2),
      "solve s": answer.stats.seconds.toFixed(2),
      "report s": (seconds - answer.stats.seconds).toFixed(2),
    },
    data: undefined,
    missed: failing({ [`over ${MOST_MEGABYTES} MB`]: megabytes < MOST_MEGABYTES }),
    wrong: failing({ [`${rows} rows for ${removed.size} removed vertices`]: rows === removed.size }),
  };
}

export const report: Suite<unknown, string> = {
  name: "report",
  about:
    "The size of the HTML report for ego-Twitter, which has 81,306 vertices and 1,342,296 edges, and the time that it adds.",
  targets: `It lists every removed vertex in under ${MOST_MEGABYTES} MB.`,
  listsRows: true,
  rows: () => {
    const graph = graphFile("networks/ego-Twitter.mtx.gz");
    return COMMANDS.map((command) => ({
      name: `ego-Twitter ${command.join(" ")}`,
      run: (folder, { timeLimit = 120 }) => reportRow([...command, graph], join(folder, "report.html"), timeLimit),
    }));
  },
  ...inFolder,
};
