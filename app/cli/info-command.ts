import type { Command } from "commander";
import { summarise } from "../../core/graph/graph.js";
import { grouped, printableJson } from "../../core/wording.js";
import { RESULT_VERSION } from "../../io/results.js";
import { toPrepared } from "../input.js";
import { interruptibly } from "./interruption.js";
import { noticesOn, plainNotes } from "./notices.js";
import { withDisplay } from "./progress.js";
import { addReadFlags, type ReadFlags, readOptionsFrom } from "./read-flags.js";
import { writeOut } from "./standard-output.js";
import { graphLine } from "./summary.js";

async function describe(
  path: string,
  flags: ReadFlags & { json?: boolean; quiet?: boolean },
  signal: AbortSignal,
): Promise<string> {
  const graph = await withDisplay(flags, (display) =>
    toPrepared(path, { ...readOptionsFrom(flags), signal, onActivity: display?.showActivity }),
  );
  const { format, loops, repeats, notes, warnings = [], filters = [] } = graph.source;
  warnings.forEach(noticesOn(undefined).onWarning);
  const { degeneracy, zoning } = graph.ordering.graph;
  const zones = zoning?.weights.length ?? 1;
  if (flags.json) {
    const details = { format, loops, repeats, degeneracy, zones, filters, notes, warnings };
    return printableJson({ formatVersion: RESULT_VERSION, graph: summarise(graph), ...details });
  }
  return [
    graphLine(graph),
    `  format      ${format}`,
    ...(filters.length > 0 ? [`  filters     ${filters.join(" ")}`] : []),
    `  dropped     ${grouped(loops)} loops, ${grouped(repeats)} repeats`,
    `  degeneracy  ${degeneracy}`,
    ...(zoning ? [`  zones       ${grouped(zones)}`] : []),
    `  sha256      ${graph.sha256}`,
    ...plainNotes(graph).map((note) => `Note: ${note}`),
  ].join("\n");
}

export function addInfoCommand(program: Command): void {
  const command = program
    .command("info")
    .description("show how a file is read: its format, sizes, what was dropped, and its degeneracy")
    .argument("<graph>", "a graph file, or - for standard input")
    .option("--json", "print one JSON object")
    .option("-q, --quiet", "print no progress");
  addReadFlags(command)
    .addHelpText("after", "\nExample:\n  interdict info examples/harbour.csv")
    .action((path: string, flags: ReadFlags) =>
      interruptibly(async (signal) => writeOut(`${await describe(path, flags, signal)}\n`)),
    );
}
