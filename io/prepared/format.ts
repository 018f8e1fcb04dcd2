// What the writer and the reader of a prepared file share. docs/huge-graphs.md is the specification.

import type { GraphSource } from "../../core/graph/graph.js";

export const MAGIC = "interdict graph\n";
export const PREPARED_VERSION = 1;
/** Each section is padded to a multiple of this, which lets it be copied to shared memory a word at a time. */
export const ALIGNMENT = 8;

/** The first section, as JSON. */
export interface Header {
  readonly sha256: string;
  readonly vertices: number;
  readonly edges: number;
  /** How many labels are numbers, and the bytes of the others. */
  readonly numbers: number;
  readonly labelBytes: number;
  /** How many distinct names there are, and their bytes. */
  readonly names: number;
  readonly nameBytes: number;
  /** The same for each other column of a table of nodes. */
  readonly attributes: readonly { readonly heading: string; readonly values: number; readonly bytes: number }[];
  /** Empty if the graph has no zones. */
  readonly zoneWeights: readonly number[];
  readonly source: Required<Pick<GraphSource, "notes" | "warnings" | "filters" | "loops" | "repeats">>;
}

export function isPrepared(head: Buffer): boolean {
  return head.toString("latin1", 0, MAGIC.length) === MAGIC;
}

export function paddingAfter(bytes: number): number {
  return (ALIGNMENT - (bytes % ALIGNMENT)) % ALIGNMENT;
}

/** An array's bytes, in views of at most `size`. No single view could hold those of a huge one. */
export function* blocksOf({ buffer, byteOffset, byteLength }: ArrayBufferView, size: number): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += size)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(size, byteLength - at));
}
