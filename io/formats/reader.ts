import type { Graph } from "../../core/graph/graph.js";
import type { GraphBuilder } from "../builder.js";
import type { Lines } from "./input/lines.js";
import type { TextStream } from "./input/text.js";
import type { ReadOptions } from "./read-options.js";

export type { ReadOptions, TableOptions } from "./read-options.js";

/** Where a reader puts what it finds. */
export interface Target {
  readonly builder: GraphBuilder;
  readonly options: ReadOptions;
  readonly notes: string[];
}

/** What a reader of lines works with: it takes every line from `lines` and gives every edge to `builder`. */
export interface Reading extends Target {
  readonly lines: Lines;
}

/** The same for XML, GML and JSON, in which a line may be the whole file. */
export interface DocumentReading extends Target {
  readonly text: TextStream;
}

export interface Outcome {
  /** The format, where reading told more than detection did. */
  readonly format?: string;
  /** A test that needs the whole graph, one-way edges included. It throws an `InputError` to refuse the file. */
  readonly check?: (graph: Graph) => void;
}

export type Reader = (reading: Reading) => Promise<Outcome>;
export type DocumentReader = (reading: DocumentReading) => Promise<Outcome>;
