import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { counted } from "../core/wording.js";
import rebuild from "../test/support/build.js";
import { pageWith, type Run } from "./page.js";
import { conclude, runRows, type Selection } from "./run-suite.js";
import { type Suite, Unavailable, type Verdict } from "./suite.js";
import { SUITES } from "./suites/index.js";

const PAGE = new URL("../docs/benchmarks.md", import.meta.url);
const MACHINE = [
  cpus()[0]?.model ?? "unknown processor",
  counted(availableParallelism(), "core"),
  `${Math.round(totalmem() / 1e9)} GB`,
  `Node ${process.versions.node}`,
].join(", ");

interface Options extends Selection {
  readonly write?: boolean;
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch {
    throw new InvalidArgumentError("It is not a regular expression.");
  }
}

function parseSeconds(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text))))
    throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

function flagsOf({ only, timeLimit, openLimit, repeat }: Selection): string[] {
  const pattern = only && `'${only.source.replaceAll("'", "'\\''")}'`;
  const values = { only: pattern, "time-limit": timeLimit, "open-limit": openLimit, repeat };
  return Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag} ${value}`));
}

async function runSuite(suite: Suite, selection: Selection): Promise<Run> {
  const date = new Date();
  const rows = await runRows(suite, selection);
  const seconds = (Date.now() - date.getTime()) / 1000;
  return { suite, flags: flagsOf(selection), machine: MACHINE, date, seconds, rows, conclusion: conclude(suite, rows) };
}

function write(run: Run): void {
  if (run.rows.some(({ wrong }) => wrong.length > 0)) {
    console.log(`\nA row is wrong, so the page's section on ${run.suite.name} is left as it was.`);
    return;
  }
  for (const { file, svg } of run.conclusion?.pictures ?? []) writeFileSync(new URL(file, PAGE), svg);
  writeFileSync(PAGE, pageWith(existsSync(PAGE) ? readFileSync(PAGE, "utf8") : "", SUITES, run));
}

async function bench(names: string[], options: Options): Promise<void> {
  rebuild();
  console.log(MACHINE);
  const verdicts: Pick<Verdict, "missed" | "wrong">[] = [];
  let skipped = false;
  for (const suite of names.length === 0
    ? SUITES
    : names.flatMap((named) => SUITES.filter(({ name }) => name === named))) {
    try {
      const run = await runSuite(suite, options);
      verdicts.push(...run.rows);
      if (run.conclusion?.missed?.length) verdicts.push({ missed: run.conclusion.missed, wrong: [] });
      if (options.write && run.rows.length > 0) write(run);
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      console.log(`\n${suite.name}: skipped. ${error.message}.`);
      skipped = true;
    }
  }
  if (verdicts.length === 0 && !skipped) program.error(`No row's name matches ${options.only}.`);
  const wrong = verdicts.filter((verdict) => verdict.wrong.length > 0).length;
  const met = verdicts.filter((verdict) => verdict.wrong.length + verdict.missed.length === 0).length;
  console.log(`\n${met} met, ${verdicts.length - met - wrong} missed, ${wrong} wrong`);
  if (wrong > 0) process.exitCode = 1;
}

const program = new Command("npm run bench --")
  .description("Measures interdict as a whole process and checks its answers. The exit code is 1 if one is wrong.")
  .addArgument(new Argument("[suites...]", "the suites to run; all by default").choices(SUITES.map(({ name }) => name)))
  .option("--only <pattern>", "run the rows whose name matches this regular expression", parsePattern)
  .option("--time-limit <seconds>", "use this in place of each row's own limit", parseSeconds)
  .option("--open-limit <seconds>", "the same, for the rows of Sets A and B whose optimum is not known", parseSeconds)
  .option("--repeat <count>", "run each row of `release` and `speedup` with this many seeds", parseCount)
  .option("--resume", "show the rows that bench/results/ holds, and run the others")
  // Saved rows may be from another build or day than the page would state.
  .addOption(new Option("--write", "replace the suites' sections of docs/benchmarks.md").conflicts("resume"))
  .addHelpText(
    "after",
    `\nSuites and their targets:\n${SUITES.map(({ name, targets = "None." }) => `  ${name}: ${targets}`).join("\n")}`,
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(bench);

await program.parseAsync();
