import { type Command, Option } from "commander";
import { CONFIGURATIONS } from "../../coordinator/methods/clique-inter/configurations.js";
import { block } from "../block.js";
import { maximumClique } from "../clique.js";
import { curve } from "../curve.js";
import { evaluate } from "../evaluate.js";
import { explain } from "../explain/explain.js";
import { METHODS } from "../method-options.js";
import { solve } from "../solve.js";
import { explainSummary } from "./explanation.js";
import { proofLimitOption, toNumber } from "./number-flags.js";
import { addPolicyFlags, addVertexFileFlags } from "./read-flags.js";
import { addRunFlags, perform, type RunFlags } from "./run-flags.js";
import { blockSummary, cliqueSummary, curveCsv, curveSummary, evaluateSummary, solveSummary } from "./summary.js";

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  interdict ${line}`).join("\n")}`;
}

function addPriceAndOutputFlags(command: Command): Command {
  return addVertexFileFlags(command)
    .option(
      "--edges",
      "remove edges in place of vertices; the files of costs, protection and policy then name both ends",
    )
    .option(
      "--vertex-weights <file>",
      "rows of a label and its whole, positive weight (others weigh 1); cliques then go by weight",
    )
    .option("--costs <file>", "rows of a label and its whole, positive cost; other vertices cost 1")
    .option("--protect <file>", "labels that may not be removed, one a line")
    .option("--report <file.html>", "write the answer as one page that opens offline")
    .option("--export <file>", "write the vertices (or edges) and what became of each, as .csv, .graphml or .gexf");
}

function addProblemFlags(command: Command): Command {
  return addPriceAndOutputFlags(addRunFlags(command))
    .addOption(new Option("--method <name>", "the default method, or the published one").choices(METHODS))
    .addOption(
      new Option("--configuration <name>", "the parts of the published method to use").choices(
        Object.keys(CONFIGURATIONS),
      ),
    )
    .option("--certificate <file>", "write the proof of both bounds, for `interdict verify`")
    .addOption(proofLimitOption());
}

function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("find the vertices to remove, and the largest clique left")
    .requiredOption("-k, --budget <budget>", "how many vertices may go: a whole number, or a percentage such as 1%");
  addProblemFlags(command)
    .addHelpText(
      "after",
      examples(
        "solve examples/harbour.csv -k 3",
        "solve network.txt.gz -k 0.5% --time-limit 600 --checkpoint network.ckpt --json",
        "solve network.txt.gz -k 1% --nats nats://127.0.0.1:4222 --run monday",
      ),
    )
    .action((path: string, flags: RunFlags & { budget: string }) =>
      perform(path, flags, { run: solve, summary: solveSummary }),
    );
}

function addExplain(program: Command): void {
  const command = program
    .command("explain")
    .description("solve, and find who is essential, who could stand in, and what else would do as well")
    .requiredOption("-k, --budget <budget>", "how many vertices may go: a whole number, or a percentage such as 1%")
    .option("--alternatives <n>", "list up to this many optimal policies (default: 10)", toNumber);
  addProblemFlags(command)
    .addHelpText("after", examples("explain examples/harbour.csv -k 4 --report harbour.html"))
    .action((path: string, flags: RunFlags & { budget: string }) =>
      perform(path, flags, { run: explain, summary: explainSummary }),
    );
}

function addEvaluate(program: Command): void {
  const command = program
    .command("evaluate")
    .description("find the largest clique that a removal of your own leaves")
    .requiredOption("--policy <file>", "the labels to remove, one a line, or a JSON result");
  addPolicyFlags(addPriceAndOutputFlags(addRunFlags(command)))
    .addHelpText("after", examples("evaluate examples/harbour.csv --policy mine.txt"))
    .action((path: string, flags: RunFlags & { policy: string }) =>
      perform(path, flags, { run: evaluate, summary: evaluateSummary }),
    );
  // One clique search has no progress worth keeping, and the library refuses these.
  for (const option of command.options) if (["checkpoint", "run"].includes(option.name())) option.hideHelp();
}

function addCurve(program: Command): void {
  const command = program
    .command("curve")
    .description("solve for several budgets at once")
    .option("--budgets <list>", "budgets with commas between them (default: 1% to 10%)", (list) => list.split(","))
    .option("--plot <file.svg>", "write the curve as a picture")
    .addOption(new Option("--csv", "print the points as CSV").conflicts("json"));
  addProblemFlags(command)
    .addHelpText("after", examples("curve examples/harbour.csv --budgets 0,2,4,8", "curve network.txt.gz --csv"))
    .action((path: string, flags: RunFlags & { budgets?: string[]; csv?: boolean }) =>
      perform(path, flags, { run: curve, summary: flags.csv ? curveCsv : curveSummary, showBudgets: true }),
    );
}

function addBlock(program: Command): void {
  const command = program
    .command("block")
    .description("find the cheapest removal that leaves no clique larger than a target")
    .requiredOption("--target <size>", "the largest clique that may be left", toNumber);
  addProblemFlags(command)
    .addHelpText("after", examples("block examples/harbour.csv --target 4"))
    .action((path: string, flags: RunFlags & { target: number }) =>
      perform(path, flags, { run: block, summary: blockSummary }),
    );
}

export function addSolveCommands(program: Command): void {
  addSolve(program);
  addExplain(program);
  addEvaluate(program);
  addCurve(program);
  addBlock(program);
  addRunFlags(program.command("clique").description("find one maximum clique"))
    .addHelpText("after", examples("clique examples/harbour.csv"))
    .action((path: string, flags: RunFlags) => perform(path, flags, { run: maximumClique, summary: cliqueSummary }));
}
