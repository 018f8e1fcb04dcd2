import type { Command } from "commander";
import { summarise } from "../../core/graph/graph.js";
import { orderGraph } from "../../core/graph/ordering.js";
import { grouped, printableJson } from "../../core/wording.js";
import { readGraph } from "../../io/formats/read.js";
import { RESULT_VERSION } from "../../io/results.js";
import { interruptibly } from "./interruption.js";
import { addReadFlags, type ReadFlags, readOptionsFrom } from "./read-flags.js";
import { graphLine } from "./summary.js";

async function describe(path: string, flags: ReadFlags & { json?: boolean }, signal: AbortSignal): Promise<string> {
  const graph = await readGraph(path, { ...readOptionsFrom(flags), signal });
  const { format, loops, repeats, notes } = graph.source;
  const { degeneracy } = orderGraph(graph).graph;
  if (flags.json) {
    const details = { format, loops, repeats, degeneracy, notes };
    return printableJson({ formatVersion: RESULT_VERSION, graph: summarise(graph), ...details });
  }
  return [
    graphLine(graph),
    `  format      ${format}`,
    `  dropped     ${grouped(loops)} loops, ${grouped(repeats)} repeats`,
    `  degeneracy  ${degeneracy}`,
    `  sha256      ${graph.sha256}`,
    ...notes.map((note) => `Note: ${note}`),
  ].join("\n");
}

export function addInfoCommand(program: Command): void {
  const command = program
    .command("info")
    .description("show how a file is read: its format, sizes, what was dropped, and its degeneracy")
    .argument("<graph>", "a graph file, or - for standard input")
    .option("--json", "print one JSON object")
    .option("-q, --quiet", "accepted for symmetry; info prints no progress");
  addReadFlags(command)
    .addHelpText("after", "\nExample:\n  interdict info examples/harbour.csv")
    .action((path: string, flags: ReadFlags) =>
      interruptibly(async (signal) => void process.stdout.write(`${await describe(path, flags, signal)}\n`)),
    );
}
