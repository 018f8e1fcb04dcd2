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
  /** For `readCosts`, whose columns are the label and the cost. The encoding is the graph's unless given here. */
  readonly costsTable?: TableOptions;
  /** The same for `readProtected`, whose one column is the label. */
  readonly protectTable?: TableOptions;
  /** Hears what `readCosts` and `readProtected` skipped or assumed. A graph holds its own notes. */
  readonly onNote?: (note: string) => void;
}
