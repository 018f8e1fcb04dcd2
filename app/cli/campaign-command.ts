import { dirname } from "node:path";
import type { Command } from "commander";
import { counted, printable, printableJson } from "../../core/wording.js";
import { resultOf } from "../../io/output-file.js";
import { campaign } from "../campaign/index.js";
import { type CampaignOptions, type CampaignProgress, outputOf } from "../campaign/options.js";
import { type CampaignResult, type CampaignRow, questionOf } from "../campaign/results.js";
import { addClusterFlags } from "./cluster-commands.js";
import { interruptibly } from "./interruption.js";
import { metricsOption } from "./metrics-flag.js";
import { noticesOn } from "./notices.js";
import { memoryOption, proofLimitOption, toNumber } from "./number-flags.js";
import { ProgressDisplay } from "./progress.js";
import { withoutOwnFlags } from "./read-flags.js";
import { logTo } from "./run-flags.js";
import { writeAnswer } from "./standard-output.js";

interface CampaignFlags extends CampaignOptions {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

const HELP = `
The file is YAML, and its paths are relative to it:
  budgets: [1%, 5%]
  timeLimit: 10m            # for each graph and budget
  graphs:
    - networks/*.txt.gz
    - { path: dense.clq, budgets: [20, 40], timeLimit: 2h }
    - { path: calls.csv, targets: [4], seeds: [1, 2, 3], certificates: true }

The same command resumes, also after a time limit in the file was raised.

Examples:
  interdict campaign examples/campaign.yaml --output harbour
  interdict campaign study.yaml --nats nats://127.0.0.1:4222`;

const STOPS: Partial<Record<CampaignResult["status"], string>> = {
  "time-limit": "The time limit was reached. The same command resumes.",
  interrupted: "The campaign was interrupted. The same command resumes.",
};

function titleOf(row: CampaignRow): string {
  return printable(`${row.name}, ${questionOf(row)}${row.seed === 0 ? "" : `, seed ${row.seed}`}`);
}

function verdictOf({ status, error, lowerBound, upperBound, seconds }: CampaignRow): string {
  if (error !== null) return printable(error);
  const bounds = lowerBound === upperBound ? upperBound : `${lowerBound} to ${upperBound ?? "?"}`;
  return [status, bounds, `${seconds.toFixed(1)} s`].filter((part) => part !== null).join(", ");
}

/** While several rows are in hand, each line of bounds says whose it is. */
function showOn(display: ProgressDisplay): (progress: CampaignProgress) => void {
  const inHand = new Map<number, string>();
  return (progress) => {
    if (progress.type === "note") display.print(`Note: ${progress.note}\n`);
    else if ("row" in progress) {
      const { type, row, place, rows } = progress;
      const tag = `[${place + 1}/${rows}]`;
      if (type === "begun") inHand.set(place, tag);
      else inHand.delete(place);
      display.print(`${tag} ${titleOf(row)}${type === "ended" ? `: ${verdictOf(row)}` : ""}\n`);
    } else display.show(progress, inHand.size > 1 ? inHand.get(progress.place ?? -1) : undefined);
  };
}

function summary({ status, rows }: CampaignResult, output: string): string {
  const counts = new Map<string, number>();
  for (const row of rows) counts.set(row.status, (counts.get(row.status) ?? 0) + 1);
  const lines = [
    `${counted(rows.length, "row")}: ${[...counts].map(([name, count]) => `${count} ${name}`).join(", ")}`,
    STOPS[status],
    printable(`The table is in ${output}.csv and ${output}.json.`),
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

function verdicts({ rows }: CampaignResult): string {
  return rows.flatMap((row) => (row.policy ? `${titleOf(row)}: ${verdictOf({ ...row, error: null })}\n` : [])).join("");
}

async function conduct(file: string, flags: CampaignFlags, signal: AbortSignal): Promise<void> {
  const display = flags.quiet ? undefined : new ProgressDisplay(false);
  const log = logTo((lines) => (display ? display.print(lines) : process.stderr.write(lines)));
  const onProgress = display && showOn(display);
  const onBadPath = (message: string): void => display?.print(`Warning: ${message} Its rows will be skipped.\n`);
  const listeners = { log, onProgress, onBadPath, onActivity: display?.showActivity, onTree: display?.showTree };
  const output = outputOf(file, flags);
  const print = (table: CampaignResult): void =>
    writeAnswer(flags.json ? `${printableJson(table)}\n` : summary(table, output));
  const { startSweeper } = await import("./restart.js");
  const dismissSweeper = startSweeper([dirname(output), `${output}.state`, `${output}.certificates`]);
  const result = await campaign(file, {
    ...withoutOwnFlags(flags),
    ...listeners,
    onWarning: noticesOn(display).onWarning,
    signal,
    startedAt: 0,
  })
    .finally(dismissSweeper)
    .finally(() => display?.close())
    .catch((error) => {
      const table = resultOf<CampaignResult>(error);
      // The table on disk may lack the last rows.
      if (table && flags.json) print(table);
      else if (table) writeAnswer(verdicts(table));
      throw error;
    });
  const failures = result.rows.filter(({ error }) => error !== null);
  for (const row of failures) process.stderr.write(`interdict: ${titleOf(row)}: ${verdictOf(row)}\n`);
  print(result);
  if (failures.length > 0) process.exitCode ??= failures.some(({ status }) => status === "failed") ? 1 : 2;
}

export function addCampaignCommand(program: Command): void {
  const command = program
    .command("campaign")
    .description("solve many graphs at many budgets, resumably, into one table")
    .argument("<file>", "a YAML file of graphs, budgets and time limits")
    .option("-o, --output <name>", "write NAME.csv, NAME.json and the folder NAME.state (default: FILE.results)")
    .option("--json", "print the table as one JSON object")
    .option("--time-limit <seconds>", "stop the whole campaign this long after the start", toNumber)
    .option("--workers <n>", "local threads (default: the cores available, or 0 with --nats)", toNumber)
    .option("--seed <n>", "the seed of the heuristics, where the file gives none", toNumber)
    .option("--repeatable", "make each row repeatable, where the file does not say otherwise")
    .option("-q, --quiet", "print no progress or notes")
    .option("--rows-at-once <n>", "rows to work on at a time (default: 1, and more while nodes are idle)", toNumber)
    .addOption(proofLimitOption())
    .addOption(memoryOption())
    .addOption(metricsOption());
  addClusterFlags(command)
    .addHelpText("after", HELP)
    .action((file: string, flags: CampaignFlags) => interruptibly((signal) => conduct(file, flags, signal)));
}
