import { readFileSync } from "node:fs";
import { join } from "node:path";
import { graphFile } from "../expected.js";
import { failing } from "../faults.js";
import { inFolder } from "../folder.js";
import { GRACE, measure } from "../measure.js";
import type { Suite, Verdict } from "../suite.js";

const MOST_MEGABYTES = 5;
const COMMANDS = [["solve", "-k", "1%"], ["solve", "-k", "5%"], ["curve"]];

async function reportRow(args: readonly string[], report: string, timeLimit: number): Promise<Verdict> {
  const flags = ["--report", report, "--time-limit", `${timeLimit}`, "--json", "--quiet"];
  const run = await measure([...args, ...flags], timeLimit + GRACE);
  if (run.ending !== 0) {
    return { cells: {}, missed: [], wrong: [`ended with ${run.ending}: ${run.stderr.trim().split("\n")[0]}`] };
  }
  const result = JSON.parse(run.stdout);
  const removed = new Set((result.points ?? [result]).flatMap(({ policy }: { policy: string[] }) => policy));
  const page = readFileSync(report);
  const rows = page.toString().split('<th scope="row">').length - 1;
  const megabytes = page.length / 1e6;
  return {
    cells: {
      status: result.status,
      rows,
      "page MB": megabytes.toFixed(2),
      "solve s": result.stats.seconds.toFixed(2),
      "report s": (run.seconds - result.stats.seconds).toFixed(2),
    },
    missed: failing({ [`over ${MOST_MEGABYTES} MB`]: megabytes < MOST_MEGABYTES }),
    wrong: failing({ [`${rows} rows for ${removed.size} removed vertices`]: rows === removed.size }),
  };
}

export const report: Suite<string> = {
  name: "report",
  summary: `The report for ego-Twitter lists every removed vertex in under ${MOST_MEGABYTES} MB.`,
  rows: () => {
    const graph = graphFile("networks/ego-Twitter.mtx.gz");
    return COMMANDS.map((command) => ({
      name: `ego-Twitter ${command.join(" ")}`,
      run: (folder, { timeLimit = 120 }) => reportRow([...command, graph], join(folder, "report.html"), timeLimit),
    }));
  },
  ...inFolder,
};
