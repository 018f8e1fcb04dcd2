import { type Command, Option } from "commander";
import { FORMAT_NAMES } from "../../io/formats/names.js";
import type { ReadOptions } from "../../io/formats/reader.js";
import { graphOptionsIn } from "../graph-options.js";
import { toNumber } from "./number-flags.js";

export interface ReadFlags {
  readonly format?: string;
  readonly encoding?: string;
  readonly columns?: string;
  readonly header?: boolean;
  readonly entry?: string;
  readonly mutual?: boolean;
  readonly project?: boolean;
  readonly where?: string[];
  readonly minWeight?: number;
  readonly weightColumn?: string;
  readonly nodes?: string;
  readonly nodesColumn?: string;
  readonly nodesHeader?: boolean;
  readonly nodesEncoding?: string;
  readonly ignoreUnknown?: boolean;
  readonly policyColumn?: string;
  readonly policyHeader?: boolean;
  readonly policyEncoding?: string;
  readonly costsColumns?: string;
  readonly costsHeader?: boolean;
  readonly costsEncoding?: string;
  readonly vertexWeightsColumns?: string;
  readonly vertexWeightsHeader?: boolean;
  readonly vertexWeightsEncoding?: string;
  readonly protectColumn?: string;
  readonly protectHeader?: boolean;
  readonly protectEncoding?: string;
}

type Flags = readonly [flag: string, description: string, parse?: (text: string, earlier?: string[]) => unknown][];

/** `--header` comes before `--no-header`, so that with neither the flag is undefined and the file decides. */
const GRAPH_FLAGS: Flags = [
  ["--format <name>", `the graph's format, detected if not given: ${FORMAT_NAMES.join(", ")}`],
  ["--encoding <name>", "the text encoding, such as utf-8 or windows-1250"],
  ["--columns <a,b>", "the two columns that hold an edge's ends, by name or by position from 1"],
  ["--header", "the table's first row names its columns"],
  ["--no-header", "the table's first row is an edge"],
  ["--entry <name>", "the file to read from a zip archive of several"],
  ["--mutual", "keep only the pairs that are linked in both directions"],
  ["--project", "the table has people and events: link the first column's labels, or a matrix's rows, that share one"],
  [
    "--where <condition>",
    "keep the rows that meet it, such as type=call or 'date>=2020-01-31'; may be repeated",
    (text, earlier = []) => [...earlier, text],
  ],
  [
    "--min-weight <x>",
    "keep the pairs of at least this weight: a column's sum, or else their rows or shared events",
    toNumber,
  ],
  ["--weight-column <name>", "that column (default: one called weight)"],
  ["--nodes <file>", "a table of the vertices, with their names and other columns"],
  ["--nodes-column <label>", "its column of labels, by name or by position from 1"],
  ["--nodes-header", "its first row names its columns"],
  ["--nodes-encoding <name>", "its encoding, if not that of --encoding"],
];

const VERTEX_FILE_FLAGS: Flags = [
  ["--ignore-unknown", "skip the labels in these files that the graph lacks"],
  ["--costs-columns <label,cost>", "the two columns of the --costs file, by name or by position from 1"],
  ["--costs-header", "its first row names its columns"],
  ["--no-costs-header", "its first row is a cost"],
  ["--costs-encoding <name>", "its encoding, if not that of --encoding"],
  ["--vertex-weights-columns <label,weight>", "the two columns of the --vertex-weights file"],
  ["--vertex-weights-header", "its first row names its columns"],
  ["--no-vertex-weights-header", "its first row is a weight"],
  ["--vertex-weights-encoding <name>", "its encoding, if not that of --encoding"],
  ["--protect-column <label>", "the column of the --protect file, by name or by position from 1"],
  ["--protect-header", "its first row names its columns"],
  ["--no-protect-header", "its first row is a vertex"],
  ["--protect-encoding <name>", "its encoding, if not that of --encoding"],
];

const POLICY_FLAGS: Flags = [
  ["--policy-column <label>", "the column of the --policy file, by name or by position from 1"],
  ["--policy-header", "its first row names its columns"],
  ["--no-policy-header", "its first row is a vertex"],
  ["--policy-encoding <name>", "its encoding, if not that of --encoding"],
];

function addFlags(command: Command, flags: Flags): Command {
  for (const [flag, description, parse] of flags) {
    const option = new Option(flag, description).helpGroup("Reading:");
    command.addOption(parse ? option.argParser((text, earlier) => parse(text, earlier as string[])) : option);
  }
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

export function addPolicyFlags(command: Command): Command {
  return addFlags(command, POLICY_FLAGS);
}

/** The flags that are options of the library under the same name. The others say how to print, or go into a table's options. */
export function withoutOwnFlags<Given extends object>(flags: Given): Given {
  const isOwn = (name: string): boolean =>
    /^(?:json|csv|quiet|\w+(?:Header|Encoding|Columns?))$/.test(name) && name !== "weightColumn";
  return Object.fromEntries(Object.entries(flags).filter(([name]) => !isOwn(name))) as Given;
}

/** The options for `readGraph`, `readCosts` and `readProtected` alike. */
export function readOptionsFrom(flags: ReadFlags): ReadOptions {
  const costsTable = { columns: flags.costsColumns, header: flags.costsHeader, encoding: flags.costsEncoding };
  const protectTable = { columns: flags.protectColumn, header: flags.protectHeader, encoding: flags.protectEncoding };
  const nodesTable = { columns: flags.nodesColumn, header: flags.nodesHeader, encoding: flags.nodesEncoding };
  const policyTable = { columns: flags.policyColumn, header: flags.policyHeader, encoding: flags.policyEncoding };
  return {
    ...graphOptionsIn(flags),
    nodes: flags.nodes,
    costsTable,
    protectTable,
    nodesTable,
    policyTable,
    vertexWeightsTable: {
      columns: flags.vertexWeightsColumns,
      header: flags.vertexWeightsHeader,
      encoding: flags.vertexWeightsEncoding,
    },
  };
}
