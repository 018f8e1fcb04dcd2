import { InputError } from "../../../core/errors.js";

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
