import type { GraphBuilder } from "../builder.js";
import type { Graph } from "../graph.js";
import type { Lines } from "./input/lines.js";

/** Each option settles something that is otherwise worked out from the file. */
export interface ReadOptions {
  /** One of `FORMAT_NAMES`. */
  readonly format?: string;
  /** A name from the WHATWG Encoding Standard, such as "utf-8" or "windows-1250". A byte-order mark overrules it. */
  readonly encoding?: string;
  /** The two columns that hold an edge's ends, by header name or by position from 1: a pair, or "A,B". */
  readonly columns?: string | readonly (string | number)[];
  /** Whether the first row of a table names its columns. */
  readonly header?: boolean;
  /** Keeps only the pairs that are linked in both directions. An undirected edge counts as both. */
  readonly mutual?: boolean;
  readonly signal?: AbortSignal;
}

/** What a reader works with: it takes every line from `lines` and gives every edge to `builder`. */
export interface Reading {
  readonly lines: Lines;
  readonly builder: GraphBuilder;
  readonly options: ReadOptions;
  readonly notes: string[];
}

export interface Outcome {
  /** The format, where reading told more than detection did. */
  readonly format?: string;
  /** A test that needs the finished graph. It throws an `InputError` to refuse the file. */
  readonly check?: (graph: Graph) => void;
}

export type Reader = (reading: Reading) => Promise<Outcome>;
