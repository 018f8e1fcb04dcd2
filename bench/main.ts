import { availableParallelism, cpus } from "node:os";
import { Argument, Command, InvalidArgumentError } from "commander";
import rebuild from "../test/support/build.js";
import { runSuite, type Selection } from "./run-suite.js";
import { type Suite, Unavailable, type Verdict } from "./suite.js";

const SUITES: Suite[] = [
  (await import("./suites/networks.js")).networks,
  (await import("./suites/dimacs.js")).dimacs,
  (await import("./suites/release.js")).release,
  (await import("./suites/certificates.js")).certificates,
  (await import("./suites/curve.js")).curve,
  (await import("./suites/block.js")).block,
  (await import("./suites/clique.js")).clique,
  (await import("./suites/nats.js")).nats,
  (await import("./suites/overhead.js")).overhead,
  (await import("./suites/speedup.js")).speedup,
  (await import("./suites/memory.js")).memory,
  (await import("./suites/scaling.js")).traffic,
  (await import("./suites/scaling.js")).shares,
  (await import("./suites/report.js")).report,
  (await import("./suites/reading.js")).reading,
  (await import("./suites/floor.js")).floor,
  (await import("./suites/large.js")).large,
  (await import("./suites/variations.js")).shuffled,
  (await import("./suites/variations.js")).budgets,
  (await import("./paper/set-a.js")).setA,
  (await import("./paper/profile.js")).profile,
  (await import("./paper/set-b.js")).setB,
  (await import("./paper/set-b.js")).setBPaper,
  (await import("./paper/set-c.js")).setC,
  (await import("./paper/curves.js")).curves,
  (await import("./paper/methods.js")).methods,
];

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

async function bench(names: string[], selection: Selection): Promise<void> {
  rebuild();
  console.log(
    `${cpus()[0]?.model ?? "Unknown processor"}, ${availableParallelism()} cores, Node ${process.versions.node}`,
  );
  const verdicts: Verdict[] = [];
  let skipped = false;
  for (const suite of SUITES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    try {
      verdicts.push(...(await runSuite(suite, selection)));
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      console.log(`\n${suite.name}: skipped. ${error.message}.`);
      skipped = true;
    }
  }
  if (verdicts.length === 0 && !skipped) program.error(`No row's name matches ${selection.only}.`);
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
  .option("--repeat <count>", "run each row of `release` with this many seeds", parseCount)
  .option("--markdown", "print each suite's table once more, as Markdown")
  .option("--resume", "show the rows that bench/results/ holds, and run the others")
  .addHelpText("after", `\nSuites:\n${SUITES.map(({ name, summary }) => `  ${name}: ${summary}`).join("\n")}`)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(bench);

await program.parseAsync();
