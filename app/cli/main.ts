#!/usr/bin/env node
import { Command } from "commander";
import { addressSpace } from "../../io/process-limits.js";
import { VERSION } from "../version.js";
import { addCampaignCommand } from "./campaign-command.js";
import { addClusterCommands, withoutSecrets } from "./cluster-commands.js";
import { reportFailure } from "./failure.js";
import { addGenerateCommand } from "./generate-command.js";
import { addInfoCommand } from "./info-command.js";
import { addPrepareCommand } from "./prepare-command.js";
import { followParent, IS_RESTARTED } from "./restarted.js";
import { addSolveCommands } from "./solve-commands.js";
import { writeOut } from "./standard-output.js";
import { SWEEPING, sweep } from "./sweeper.js";
import { addVerifyCommand } from "./verify-command.js";

const program = new Command("interdict")
  .description("Find the vertices whose removal leaves the smallest maximum clique, and prove it.")
  .version(VERSION)
  .exitOverride()
  .configureOutput({
    writeOut,
    outputError: (text, write) => write(withoutSecrets(text).replace(/^error: /, "interdict: ")),
  })
  .addHelpText(
    "after",
    `
Examples:
  interdict solve examples/harbour.csv -k 3
  interdict solve network.txt.gz -k 1% --time-limit 60 --json
  interdict help solve`,
  );
addSolveCommands(program);
addVerifyCommand(program);
addInfoCommand(program);
addPrepareCommand(program);
addGenerateCommand(program);
addCampaignCommand(program);
addClusterCommands(program);

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure of ours.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 1;
  });
}

const watch = process.env[SWEEPING];
if (IS_RESTARTED) followParent();
if (watch) await sweep(JSON.parse(watch));
else if (!IS_RESTARTED && addressSpace().limit < Infinity) (await import("./restart.js")).restart();
else {
  program.parseAsync().catch((error) => {
    process.exitCode = reportFailure(error);
  });
}
