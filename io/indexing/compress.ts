import type { Adjacency } from "../../core/graph/adjacency.js";
import type { Workbench } from "./workbench.js";

// Counting sorts in two stages. Writing each edge straight to its vertex's list would miss the cache every time,
// so the arcs (each edge from both ends) are first dealt to bands of consecutive vertices, and each band is then
// sorted within the cache.

const ARCS_PER_BAND = 2 ** 14;
/** More places to deal to than this would themselves fall out of the cache. */
const MOST_BANDS = 1024;
const SOURCE_BITS = 16;
/** Arcs are dealt a block at a time, and each band's share of a block is then copied out at once. */
const BLOCK = { arcsPerBand: 1024, most: 2 ** 20 };

interface Bands {
  /** Each band has 2 to this power vertices. */
  readonly shift: number;
  /** Where each band's arcs end. */
  readonly ends: Uint32Array;
  /** The vertex that an arc leaves, counted from the first of its band. */
  readonly sources: Uint16Array;
  readonly targets: Uint32Array;
}

function bitsFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

function deal(bench: Workbench, chunks: Int32Array[], vertices: number): Bands {
  const mentions = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const wanted = Math.min(MOST_BANDS, Math.ceil((mentions + 1) / ARCS_PER_BAND));
  const shift = Math.min(SOURCE_BITS, bitsFor(Math.ceil(vertices / wanted)));
  const bands = Math.ceil(vertices / 2 ** shift);
  const size = Math.min(BLOCK.most, BLOCK.arcsPerBand * bands);
  const { loops } = bench;
  const { pairs, next, ...dealt } = bench.layOut({
    pairs: [Int32Array, size],
    next: [Uint32Array, bands],
    sources: [Uint16Array, size],
    targets: [Uint32Array, size],
  });
  const count = (chunk: Int32Array, from: number): number => {
    const block = chunk.subarray(from, from + size);
    pairs.set(block);
    loops.countBands(pairs.byteOffset, block.length, shift, next.byteOffset);
    return block.length;
  };

  next.fill(0);
  for (const chunk of chunks) for (let from = 0; from < chunk.length; from += size) count(chunk, from);
  const targets = new Uint32Array(loops.toStarts(next.byteOffset, bands));
  const sources = new Uint16Array(targets.length);
  const ends = next.slice();
  for (let chunk = chunks.shift(); chunk; chunk = chunks.shift()) {
    for (let from = 0; from < chunk.length; from += size) {
      next.fill(0);
      const length = count(chunk, from);
      loops.toStarts(next.byteOffset, bands);
      loops.dealToBands(
        pairs.byteOffset,
        length,
        shift,
        next.byteOffset,
        dealt.sources.byteOffset,
        dealt.targets.byteOffset,
      );
      for (let band = 0, start = 0; band < bands; start = next[band++]) {
        if (next[band] === start) continue;
        sources.set(dealt.sources.subarray(start, next[band]), ends[band]);
        targets.set(dealt.targets.subarray(start, next[band]), ends[band]);
        ends[band] += next[band] - start;
      }
    }
  }
  return { shift, ends, sources, targets };
}

/** Overwrites the targets with the finished lists, which never overtake the band being read. */
function sortBands(bench: Workbench, bands: Bands, offsets: Uint32Array): void {
  const { shift, ends } = bands;
  const vertices = offsets.length - 1;
  const bits = Math.ceil(bitsFor(vertices) / 2);
  const largest = ends.reduce((most, end, i) => Math.max(most, end - (ends[i - 1] ?? 0)), 0);
  const { loops } = bench;
  const arrays = bench.layOut({
    low: [Uint32Array, 1 << bits],
    high: [Uint32Array, 1 << bits],
    perSource: [Uint32Array, 1 << shift],
    sources: [Uint16Array, largest],
    targets: [Uint32Array, largest],
    spareSources: [Uint16Array, largest],
    lists: [Uint32Array, largest],
  });
  const { low, high, perSource, lists } = arrays;
  const arcs = [arrays.sources.byteOffset, arrays.targets.byteOffset] as const;
  const spare = [arrays.spareSources.byteOffset, lists.byteOffset] as const;
  /** A radix sort with two digits, which ends where it began. */
  const sortByTarget = (length: number): void => {
    loops.countDigits(arcs[1], length, bits, low.fill(0).byteOffset, high.fill(0).byteOffset);
    for (const counts of [low, high]) loops.toStarts(counts.byteOffset, counts.length);
    loops.moveByDigit(...arcs, length, 0, bits, low.byteOffset, ...spare);
    loops.moveByDigit(...spare, length, bits, bits, high.byteOffset, ...arcs);
  };

  for (let band = 0, start = 0; band < ends.length; start = ends[band++]) {
    const length = ends[band] - start;
    const first = band << shift;
    const count = Math.min(perSource.length, vertices - first);
    arrays.sources.set(bands.sources.subarray(start, ends[band]));
    arrays.targets.set(bands.targets.subarray(start, ends[band]));
    if (!loops.isAscending(...arcs, length, perSource.fill(0).byteOffset)) sortByTarget(length);
    loops.countSources(arcs[0], length, perSource.fill(0).byteOffset);
    loops.toStarts(perSource.byteOffset, count);
    loops.moveBySource(...arcs, length, perSource.byteOffset, lists.byteOffset);
    const kept = loops.dropRepeats(lists.byteOffset, perSource.byteOffset, count, offsets[first]);
    bands.targets.set(lists.subarray(0, kept), offsets[first]);
    offsets.set(perSource.subarray(0, count), first + 1);
  }
}

/** The adjacency of these pairs of vertices. Empties `chunks` on the way, so that their memory can be reused. */
export function compress(
  bench: Workbench,
  chunks: Int32Array[],
  vertices: number,
): { adjacency: Adjacency; repeats: number } {
  const bands = deal(bench, chunks, vertices);
  const offsets = new Uint32Array(vertices + 1);
  sortBands(bench, bands, offsets);
  const all = bands.targets;
  const kept = offsets[vertices];
  const neighbours = kept === all.length ? all : new Uint32Array(kept);
  if (neighbours !== all) neighbours.set(all.subarray(0, kept));
  return { adjacency: { vertices, edges: kept / 2, offsets, neighbours }, repeats: (all.length - kept) / 2 };
}
