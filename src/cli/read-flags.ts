import { type Command, Option } from "commander";
import { FORMAT_NAMES } from "../graph/formats/names.js";
import type { ReadOptions } from "../graph/formats/reader.js";

export interface ReadFlags {
  readonly format?: string;
  readonly encoding?: string;
  readonly columns?: string;
  readonly header?: boolean;
  readonly mutual?: boolean;
}

/** `--header` comes before `--no-header`, so that with neither the flag is undefined and the file decides. */
const GRAPH_FLAGS: readonly [flag: string, description: string][] = [
  ["--format <name>", `the graph's format, detected if not given: ${FORMAT_NAMES.join(", ")}`],
  ["--encoding <name>", "the text encoding, such as utf-8 or windows-1250"],
  ["--columns <a,b>", "the two columns that hold an edge's ends, by name or by position from 1"],
  ["--header", "the table's first row names its columns"],
  ["--no-header", "the table's first row is an edge"],
  ["--mutual", "keep only the pairs that are linked in both directions"],
];

/** Adds the flags that give a command's options the fields of `ReadFlags`. */
export function addReadFlags(command: Command): Command {
  for (const [flag, description] of GRAPH_FLAGS) command.addOption(new Option(flag, description).helpGroup("Reading:"));
  return command;
}

export function readOptionsFrom({ format, encoding, columns, header, mutual }: ReadFlags): ReadOptions {
  return { format, encoding, columns, header, mutual };
}
