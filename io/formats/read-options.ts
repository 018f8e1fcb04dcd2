// Apart from the readers, so that the package's public types need none of Node's.

import type { ActivityOptions } from "../activity.js";

/** Each option settles something that is otherwise worked out from the file. */
export interface TableOptions {
  /** A name from the WHATWG Encoding Standard, such as "utf-8" or "windows-1250". A byte-order mark overrules it. */
  readonly encoding?: string;
  /** The columns to read, by header name or by position from 1: a list, or "A,B". */
  readonly columns?: string | readonly (string | number)[];
  /** Whether the first row of a table names its columns. */
  readonly header?: boolean;
}

/** `columns` and `header` describe the graph's file, whose two columns are the ends of an edge. */
export interface ReadOptions extends TableOptions, ActivityOptions {
  /** One of `FORMAT_NAMES`. */
  readonly format?: string;
  /** The file to read from a zip archive. */
  readonly entry?: string;
  /** Keeps only the pairs that are linked in both directions. An undirected edge counts as both. */
  readonly mutual?: boolean;
  /** The table has two modes, such as people and events. Links the first column's labels, or a matrix's rows, that share one. */
  readonly project?: boolean;
  /** Keeps the rows that meet all of these, such as "type=call" or "date>=2020-01-31". */
  readonly where?: string | readonly string[];
  /** Keeps the pairs that weigh at least this: the sum of a column, or else the number of rows or of shared events. */
  readonly minWeight?: number;
  /** That column, by name or by position from 1. The default is one called "weight". */
  readonly weightColumn?: string | number;
  /** A table of the vertices, whose names and other columns appear in results, reports and exports. */
  readonly nodes?: string;
  /** Costs, protected vertices and a policy may name labels that the graph lacks. */
  readonly ignoreUnknown?: boolean;
  /** For `readCosts`, whose columns are the label and the cost. The encoding is the graph's unless given here. */
  readonly costsTable?: TableOptions;
  /** The same for `readProtected`, whose one column is the label. */
  readonly protectTable?: TableOptions;
  /** The same for the vertices' weights, the table of nodes and a policy's file. */
  readonly vertexWeightsTable?: TableOptions;
  readonly nodesTable?: TableOptions;
  readonly policyTable?: TableOptions;
  /** Hears, before the search begins, each of the `warnings` that the result will have. */
  readonly onWarning?: (warning: string) => void;
  /** Hears what `readCosts` and `readProtected` skipped or assumed. A graph holds its own notes. */
  readonly onNote?: (note: string) => void;
}
