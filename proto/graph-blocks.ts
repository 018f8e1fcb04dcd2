// A graph crosses the bus in blocks of consecutive vertices, from the inside out. A block is 32-bit numbers: a checksum
// of the rest, where each vertex's list starts and the last one ends, the degrees, the zones if there are any, and the lists.

import { crc32 } from "node:zlib";
import { sharedArray } from "../core/graph/adjacency.js";
import { areInnerLists, type OrderedGraph } from "../core/graph/ordered.js";
import { GraphOutline, PROTOCOL, toBytes, toWords } from "./index.js";
import { rejectUnless } from "./validate.js";

/** About this many numbers. One takes a few milliseconds to make, so sending a graph never holds up its coordinator. */
const BLOCK_WORDS = 2 ** 20;
const WORDS_A_VERTEX = 3;

export function outlineOf(graph: OrderedGraph, blockWords = BLOCK_WORDS): GraphOutline {
  const { vertices, edges, starts, coreSizes, zoning } = graph;
  const wordsBefore = (v: number): number => starts[v] + WORDS_A_VERTEX * v;
  const blockEnds: number[] = [];
  for (let first = 0; first < vertices; blockEnds.push(first)) {
    const most = wordsBefore(first) + blockWords;
    first++;
    for (let step = 2 ** 28; step >= 1; step /= 2) if (wordsBefore(first + step) <= most) first += step;
  }
  const zoneWeights = [...(zoning?.weights ?? [])];
  return new GraphOutline({ protocol: PROTOCOL, edges, coreSizes: [...coreSizes], zoneWeights, blockEnds });
}

/** How many blocks hold the first vertices. */
export function blocksFor({ blockEnds }: GraphOutline, vertices: number): number {
  return vertices === 0 ? 0 : blockEnds.findIndex((end) => end >= vertices) + 1;
}

export function packBlock(graph: OrderedGraph, { blockEnds }: GraphOutline, block: number): Uint8Array {
  rejectUnless(blockEnds[block] !== undefined, "the graph has no such block");
  const [first, end] = [blockEnds[block - 1] ?? 0, blockEnds[block]];
  const { starts, degrees, inner, zoning } = graph;
  const parts = [
    starts.subarray(first, end + 1),
    degrees.subarray(first, end),
    zoning?.zoneOf.subarray(first, end) ?? [],
    inner.subarray(starts[first], starts[end]),
  ];
  const words = new Uint32Array(parts.reduce((sum, { length }) => sum + length, 1));
  let at = 1;
  for (const part of parts) {
    words.set(part, at);
    at += part.length;
  }
  words[0] = crc32(words.subarray(1));
  return toBytes(words);
}

/** A graph in shared memory that is filled block by block. The system provides the memory as it is written. */
export class ArrivingGraph {
  readonly graph: OrderedGraph;
  blocks = 0;
  private readonly arrived = sharedArray(1);

  constructor(readonly outline: GraphOutline) {
    const { edges, coreSizes, zoneWeights: weights } = outline;
    rejectUnless(
      coreSizes.length > 0 && (outline.blockEnds.at(-1) ?? 0) === coreSizes[0],
      "the graph's outline is malformed",
    );
    const [vertices] = coreSizes;
    const [starts, inner, degrees] = [vertices + 1, edges, vertices].map(sharedArray);
    const zoning =
      weights.length > 0 ? { zoneOf: new Uint16Array(new SharedArrayBuffer(2 * vertices)), weights } : undefined;
    const cores = { degeneracy: coreSizes.length - 1, coreSizes: Uint32Array.from(coreSizes) };
    this.graph = { vertices, edges, starts, inner, degrees, ...cores, zoning, arrived: this.arrived };
  }

  /** Takes the next block. Throws a `RejectedMessage`, and may be given another, if the bytes are not that block. */
  take(bytes: Uint8Array): void {
    const { starts, degrees, inner, zoning } = this.graph;
    const [first, end] = [this.arrived[0], this.outline.blockEnds[this.blocks]];
    const words = toWords(bytes);
    rejectUnless(words[0] === crc32(words.subarray(1)), "a block of the graph differs from its checksum");
    let at = 1;
    const next = (length: number): Uint32Array => {
      at += length;
      return words.subarray(at - length, at);
    };
    const count = end - first;
    const [ends, counts, zones, lists] = [count + 1, count, zoning ? count : 0, words.length].map(next);
    const fits = ends[0] === starts[first] && ends[count] === ends[0] + lists.length && ends[count] <= inner.length;
    rejectUnless(fits && counts.length === count, "a block of the graph is another");
    starts.set(ends, first);
    degrees.set(counts, first);
    zoning?.zoneOf.set(zones, first);
    inner.set(lists, ends[0]);
    rejectUnless(areInnerLists(this.graph, first, end), "a block's lists are no graph's");
    Atomics.store(this.arrived, 0, end);
    this.blocks++;
  }
}
