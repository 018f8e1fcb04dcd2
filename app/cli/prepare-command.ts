import type { Command } from "commander";
import { summarise } from "../../core/graph/graph.js";
import { printable, printableJson } from "../../core/wording.js";
import { RESULT_VERSION } from "../../io/results.js";
import { prepare } from "../prepare.js";
import { interruptibly } from "./interruption.js";
import { noticesOn, plainNotes } from "./notices.js";
import { withDisplay } from "./progress.js";
import { addReadFlags, type ReadFlags, readOptionsFrom } from "./read-flags.js";
import { writeOut } from "./standard-output.js";
import { graphLine } from "./summary.js";

interface PrepareFlags extends ReadFlags {
  readonly output: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

async function run(path: string, flags: PrepareFlags, signal: AbortSignal): Promise<void> {
  const { output } = flags;
  const graph = await withDisplay(flags, async (display) => {
    const notices = noticesOn(display);
    const read = await prepare(path, {
      ...readOptionsFrom(flags),
      ...notices,
      output,
      signal,
      onActivity: display?.showActivity,
    });
    plainNotes(read).forEach(notices.onNote);
    return read;
  });
  const json = {
    formatVersion: RESULT_VERSION,
    graph: summarise(graph),
    output,
    warnings: graph.source.warnings ?? [],
  };
  writeOut(flags.json ? `${printableJson(json)}\n` : `${graphLine(graph)}\nWrote ${printable(output)}.\n`);
}

export function addPrepareCommand(program: Command): void {
  const command = program
    .command("prepare")
    .description("write a graph in a form that every command loads without parsing or ordering")
    .argument("<graph>", "a graph file, or - for standard input")
    .requiredOption("-o, --output <file>", "the file to write")
    .option("--json", "print one JSON object")
    .option("-q, --quiet", "print no progress or notes");
  addReadFlags(command)
    .addHelpText(
      "after",
      "\nExample:\n  interdict prepare network.txt.gz -o network.graph\n  interdict solve network.graph -k 1%",
    )
    .action((path: string, flags: PrepareFlags) => interruptibly((signal) => run(path, flags, signal)));
}
