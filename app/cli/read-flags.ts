import { type Command, Option } from "commander";
import { FORMAT_NAMES } from "../../io/formats/names.js";
import type { ReadOptions } from "../../io/formats/reader.js";

export interface ReadFlags {
  readonly format?: string;
  readonly encoding?: string;
  readonly columns?: string;
  readonly header?: boolean;
  readonly entry?: string;
  readonly mutual?: boolean;
  readonly costsColumns?: string;
  readonly costsHeader?: boolean;
  readonly costsEncoding?: string;
  readonly protectColumn?: string;
  readonly protectHeader?: boolean;
  readonly protectEncoding?: string;
}

type Flags = readonly [flag: string, description: string][];

/** `--header` comes before `--no-header`, so that with neither the flag is undefined and the file decides. */
const GRAPH_FLAGS: Flags = [
  ["--format <name>", `the graph's format, detected if not given: ${FORMAT_NAMES.join(", ")}`],
  ["--encoding <name>", "the text encoding, such as utf-8 or windows-1250"],
  ["--columns <a,b>", "the two columns that hold an edge's ends, by name or by position from 1"],
  ["--header", "the table's first row names its columns"],
  ["--no-header", "the table's first row is an edge"],
  ["--entry <name>", "the file to read from a zip archive of several"],
  ["--mutual", "keep only the pairs that are linked in both directions"],
];

const VERTEX_FILE_FLAGS: Flags = [
  ["--costs-columns <label,cost>", "the two columns of the --costs file, by name or by position from 1"],
  ["--costs-header", "its first row names its columns"],
  ["--no-costs-header", "its first row is a cost"],
  ["--costs-encoding <name>", "its encoding, if not that of --encoding"],
  ["--protect-column <label>", "the column of the --protect file, by name or by position from 1"],
  ["--protect-header", "its first row names its columns"],
  ["--no-protect-header", "its first row is a vertex"],
  ["--protect-encoding <name>", "its encoding, if not that of --encoding"],
];

function addFlags(command: Command, flags: Flags): Command {
  for (const [flag, description] of flags) command.addOption(new Option(flag, description).helpGroup("Reading:"));
  return command;
}

/** Adds the flags that say how to read the graph. */
export function addReadFlags(command: Command): Command {
  return addFlags(command, GRAPH_FLAGS);
}

/** Adds those that say how to read the files of `--costs` and `--protect`, which the readers' messages name. */
export function addVertexFileFlags(command: Command): Command {
  return addFlags(command, VERTEX_FILE_FLAGS);
}

/** The options for `readGraph`, `readCosts` and `readProtected` alike. */
export function readOptionsFrom(flags: ReadFlags): ReadOptions {
  const { format, encoding, columns, header, entry, mutual } = flags;
  const costsTable = { columns: flags.costsColumns, header: flags.costsHeader, encoding: flags.costsEncoding };
  const protectTable = { columns: flags.protectColumn, header: flags.protectHeader, encoding: flags.protectEncoding };
  return { format, encoding, columns, header, entry, mutual, costsTable, protectTable };
}
