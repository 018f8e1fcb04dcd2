import type { Adjacency } from "../../core/graph/adjacency.js";
import { between, type Stages } from "../../core/stages.js";
import { grouped } from "../../core/wording.js";
import { GraphFault } from "../formats/input/faults.js";
import { LIMITS } from "../formats/limits.js";
import { discard, scrap } from "./scrap.js";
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

/** A band with more arcs than this is sorted outside WebAssembly's memory. */
const MOST_BENCH_ARCS = 2 ** 26;

/** The arcs that leave some consecutive vertices. A source is counted from the first of them. */
interface Band {
  readonly sources: Uint16Array;
  readonly targets: Uint32Array;
}

/** Each band has 2 to the power `shift` vertices. */
interface Bands {
  readonly shift: number;
  readonly bands: Band[];
}

/** The lists of a band's vertices, sorted and end to end, and where each ends. They last until the next band is sorted. */
interface Lists {
  readonly lists: Uint32Array;
  readonly ends: Uint32Array;
}

function bitsFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

function bandOf(arcs: number): Band {
  const buffer = scrap(6 * arcs);
  return { targets: new Uint32Array(buffer, 0, arcs), sources: new Uint16Array(buffer, 4 * arcs, arcs) };
}

function* deal(bench: Workbench, chunks: readonly Int32Array[], vertices: number, spends: boolean): Stages<Bands> {
  const mentions = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const wanted = Math.min(MOST_BANDS, Math.ceil((mentions + 1) / ARCS_PER_BAND));
  const shift = Math.min(SOURCE_BITS, bitsFor(Math.ceil(vertices / wanted)));
  const sizes = new Float64Array(Math.ceil(vertices / 2 ** shift));
  const size = Math.min(BLOCK.most, BLOCK.arcsPerBand * sizes.length);
  const { loops } = bench;
  const { pairs, next, sources, targets } = bench.layOut({
    pairs: [Int32Array, size],
    next: [Uint32Array, sizes.length],
    sources: [Uint16Array, size],
    targets: [Uint32Array, size],
  });
  const count = (chunk: Int32Array, from: number): number => {
    const block = chunk.subarray(from, Math.min(from + size, chunk.length));
    pairs.set(block);
    loops.countBands(pairs.byteOffset, block.length, shift, next.fill(0).byteOffset);
    return block.length;
  };

  for (const [place, chunk] of chunks.entries()) {
    for (let from = 0; from < chunk.length; from += size) {
      count(chunk, from);
      for (let band = 0; band < sizes.length; band++) sizes[band] += next[band];
    }
    yield (0.2 * place) / chunks.length;
  }
  const bands = Array.from(sizes, bandOf);
  const filled = new Float64Array(sizes.length);
  for (const [place, chunk] of chunks.entries()) {
    for (let from = 0; from < chunk.length; from += size) {
      const length = count(chunk, from);
      loops.toStarts(next.byteOffset, sizes.length);
      loops.dealToBands(pairs.byteOffset, length, shift, next.byteOffset, sources.byteOffset, targets.byteOffset);
      for (let band = 0, start = 0; band < sizes.length; start = next[band++]) {
        if (next[band] === start) continue;
        bands[band].sources.set(sources.subarray(start, next[band]), filled[band]);
        bands[band].targets.set(targets.subarray(start, next[band]), filled[band]);
        filled[band] += next[band] - start;
      }
    }
    if (spends) discard(chunk);
    yield 0.2 + (0.8 * place) / chunks.length;
  }
  return { shift, bands };
}

/** Sorts by target, with a radix sort of two digits, and then by source. */
function sortOnBench(bench: Workbench, band: Band, count: number, vertices: number): Lists {
  const { length } = band.targets;
  const bits = Math.ceil(bitsFor(vertices) / 2);
  const { loops } = bench;
  const { low, high, ends, lists, ...arrays } = bench.layOut({
    low: [Uint32Array, 1 << bits],
    high: [Uint32Array, 1 << bits],
    ends: [Uint32Array, count],
    sources: [Uint16Array, length],
    targets: [Uint32Array, length],
    spareSources: [Uint16Array, length],
    lists: [Uint32Array, length],
  });
  const arcs = [arrays.sources.byteOffset, arrays.targets.byteOffset] as const;
  const spare = [arrays.spareSources.byteOffset, lists.byteOffset] as const;
  arrays.sources.set(band.sources);
  arrays.targets.set(band.targets);
  if (!loops.isAscending(...arcs, length, ends.fill(0).byteOffset)) {
    loops.countDigits(arcs[1], length, bits, low.fill(0).byteOffset, high.fill(0).byteOffset);
    for (const counts of [low, high]) loops.toStarts(counts.byteOffset, counts.length);
    loops.moveByDigit(...arcs, length, 0, bits, low.byteOffset, ...spare);
    loops.moveByDigit(...spare, length, bits, bits, high.byteOffset, ...arcs);
  }
  loops.countSources(arcs[0], length, ends.fill(0).byteOffset);
  loops.toStarts(ends.byteOffset, count);
  loops.moveBySource(...arcs, length, ends.byteOffset, lists.byteOffset);
  return { lists: lists.subarray(0, loops.dropRepeats(lists.byteOffset, ends.byteOffset, count)), ends };
}

/** The same for a band of hubs, which may have any share of the graph's arcs. */
function sortOutside({ sources, targets }: Band, count: number): Lists {
  const next = new Float64Array(count + 1);
  for (let at = 0; at < sources.length; at++) next[sources[at] + 1]++;
  for (let source = 0; source < count; source++) next[source + 1] += next[source];
  const lists = new Uint32Array(targets.length);
  for (let at = 0; at < sources.length; at++) lists[next[sources[at]]++] = targets[at];
  const ends = new Uint32Array(count);
  let kept = 0;
  for (let source = 0, start = 0; source < count; start = next[source++]) {
    const list = lists.subarray(start, next[source]).sort();
    for (let i = 0, previous = -1; i < list.length; previous = lists[kept - 1], i++) {
      if (list[i] !== previous) lists[kept++] = list[i];
    }
    ends[source] = kept;
  }
  return { lists: lists.subarray(0, kept), ends };
}

/**
 * The adjacency of these pairs of vertices. If it `spends` the chunks, it frees each as it goes, and so needs 12 bytes
 * a pair at most. The neighbours are given room for every arc, of which the system provides only what is written.
 */
export function* compress(
  bench: Workbench,
  chunks: readonly Int32Array[],
  { vertices, spends, mostBenchArcs = MOST_BENCH_ARCS }: { vertices: number; spends: boolean; mostBenchArcs?: number },
): Stages<{ adjacency: Adjacency; repeats: number }> {
  const { shift, bands } = yield* between(0, 0.4, deal(bench, chunks, vertices, spends));
  const arcs = bands.reduce((sum, { targets }) => sum + targets.length, 0);
  const offsets = new Uint32Array(vertices + 1);
  const room = new Uint32Array(Math.min(arcs, 2 * LIMITS.edges));
  let done = 0;
  for (const [place, band] of bands.entries()) {
    const first = place << shift;
    const count = Math.min(1 << shift, vertices - first);
    const isSmall = band.targets.length <= mostBenchArcs;
    const { lists, ends } = isSmall ? sortOnBench(bench, band, count, vertices) : sortOutside(band, count);
    if (offsets[first] + lists.length > room.length) {
      throw new GraphFault(`the graph passes the limit of ${grouped(LIMITS.edges)} edges.`);
    }
    room.set(lists, offsets[first]);
    for (let i = 0; i < count; i++) offsets[first + i + 1] = offsets[first] + ends[i];
    done += band.targets.length;
    discard(band.targets);
    yield 0.4 + (0.6 * done) / arcs;
  }
  const kept = offsets[vertices];
  const adjacency = { vertices, edges: kept / 2, offsets, neighbours: room.subarray(0, kept) };
  return { adjacency, repeats: (arcs - kept) / 2 };
}
