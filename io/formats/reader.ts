import type { Check, GraphBuilder } from "../builder.js";
import type { Lines } from "./input/lines.js";
import type { TextStream } from "./input/text.js";
import type { ReadOptions } from "./read-options.js";
import type { Row } from "./table/cells.js";

export type { ReadOptions, TableOptions } from "./read-options.js";

/** Where a reader puts what it finds. */
export interface Target {
  readonly builder: GraphBuilder;
  readonly options: ReadOptions;
  readonly notes: string[];
  readonly warnings: string[];
  /** A table's reader puts them here as it split them, for a refusal to show. */
  readonly firstRows: Row[];
}

/** Notes a doubt that could change the answer. */
export function warn({ notes, warnings }: Target, doubt: string): void {
  notes.push(doubt);
  warnings.push(doubt);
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
  readonly check?: Check;
}

export type Reader = (reading: Reading) => Promise<Outcome>;
export type DocumentReader = (reading: DocumentReading) => Promise<Outcome>;
