import { InputError } from "../../../core/errors.js";
import { quoted } from "../../../core/wording.js";

const SHOWN = { rows: 4, cells: 8 };

/** A fault that is found without knowing the file, whose name `readGraph` puts before the message. */
export class GraphFault extends InputError {}

/** An error about a whole file. `predicate` continues a sentence that starts with its name. */
export function fileFault(name: string, predicate: string): InputError {
  return new InputError(`${name} ${predicate}`);
}

export function lineFault(name: string, line: number, cause: string): InputError {
  return new InputError(`${name}, line ${line}: ${cause}`);
}

export function unreadFormat(
  name: string,
  what: string,
  advice = "Save the graph as an edge list or CSV.",
): InputError {
  return fileFault(name, `is ${what}, which cannot be read. ${advice}`);
}

export function binaryFault(name: string): InputError {
  return fileFault(name, "holds binary data, not text. If it is text, name its encoding with --encoding.");
}

/** A refusal, with the first rows below it as they were split. Any other error is returned as it is. */
export function withRows(error: unknown, rows: readonly { cells: readonly string[]; line: number }[]): unknown {
  if (!(error instanceof InputError) || rows.length === 0) return error;
  const shown = rows.slice(0, SHOWN.rows).map(({ cells, line }) => {
    const more = cells.length > SHOWN.cells ? " | …" : "";
    return `\n  line ${line}: ${cells.slice(0, SHOWN.cells).map(quoted).join(" | ")}${more}`;
  });
  error.message += `\nIts first rows were split like this:${shown.join("")}`;
  return error;
}
