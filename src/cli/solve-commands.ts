import type { Command } from "commander";
import { maximumClique } from "../library/clique.js";
import { solve } from "../library/solve.js";
import { addRunFlags, perform, type RunFlags } from "./run-flags.js";
import { cliqueSummary, solveSummary } from "./summary.js";

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  interdict ${line}`).join("\n")}`;
}

export function addSolveCommands(program: Command): void {
  const solving = program
    .command("solve")
    .description("find the vertices to remove, and the largest clique left")
    .requiredOption("-k, --budget <budget>", "how many vertices may go: a whole number, or a percentage such as 1%");
  addRunFlags(solving)
    .addHelpText(
      "after",
      examples(
        "solve examples/harbour.csv -k 3",
        "solve network.txt.gz -k 0.5% --time-limit 600 --json",
        "solve network.txt.gz -k 1% --nats nats://127.0.0.1:4222 --run monday",
      ),
    )
    .action((path: string, flags: RunFlags & { budget: string }) =>
      perform(path, flags, { run: solve, summary: solveSummary }),
    );

  addRunFlags(program.command("clique").description("find one maximum clique"))
    .addHelpText("after", examples("clique examples/harbour.csv"))
    .action((path: string, flags: RunFlags) => perform(path, flags, { run: maximumClique, summary: cliqueSummary }));
}
