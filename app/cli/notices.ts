import type { Graph } from "../../core/graph/graph.js";
import { printable } from "../../core/wording.js";
import type { OutputPaths } from "../../io/endings.js";
import type { ReadOptions } from "../../io/formats/read-options.js";
import type { ProgressDisplay } from "./progress.js";

const WRITTEN = ["report", "plot", "export", "certificate"] as const;

/** Notes need a display. Warnings are printed even by a command that is to be quiet. */
export function noticesOn(display: ProgressDisplay | undefined): Required<Pick<ReadOptions, "onNote" | "onWarning">> {
  const print = (line: string): unknown => (display ? display.print(line) : process.stderr.write(line));
  return {
    onNote: (note) => display?.print(`Note: ${note}\n`),
    onWarning: (warning) => print(`Warning: ${warning}\n`),
  };
}

/** The graph's notes, less those that are printed as warnings. */
export function plainNotes({ source: { notes, warnings = [] } }: Graph): string[] {
  return notes.filter((note) => !warnings.includes(note));
}

export function writtenLines(paths: OutputPaths): string {
  return WRITTEN.map((what) => (paths[what] ? `Wrote the ${what} to ${printable(paths[what])}.\n` : "")).join("");
}
