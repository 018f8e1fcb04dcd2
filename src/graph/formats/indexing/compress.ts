import { type Adjacency, sharedArray } from "../../adjacency.js";

// Counting sorts in two stages. Writing each edge straight to its vertex's list would miss the cache every time,
// so the arcs (each edge from both ends) are first dealt to bands of consecutive vertices, and each band is then
// sorted within the cache. Each loop is a function of its own so that the engine compiles it once, early and whole.

const ARCS_PER_BAND = 2 ** 15;
/** More places to deal to than this would themselves fall out of the cache. */
const MOST_BANDS = 1024;
const SOURCE_BITS = 16;

interface Arcs {
  /** The vertex that an arc leaves, counted from the first of its band. */
  readonly sources: Uint16Array;
  readonly targets: Int32Array;
}

function bitsFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

/** Turns counts into the positions at which their runs start, and returns the total. */
function toStarts(counts: Int32Array): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = total;
    total += count;
  }
  return total;
}

function countBands(pairs: Int32Array, shift: number, counts: Int32Array): void {
  for (let i = 0; i < pairs.length; i += 2) {
    if (pairs[i] === pairs[i + 1]) continue;
    counts[pairs[i] >> shift]++;
    counts[pairs[i + 1] >> shift]++;
  }
}

function dealToBands(pairs: Int32Array, shift: number, next: Int32Array, { sources, targets }: Arcs): void {
  const mask = (1 << shift) - 1;
  for (let i = 0; i < pairs.length; i += 2) {
    const u = pairs[i];
    const v = pairs[i + 1];
    if (u === v) continue;
    const forward = next[u >> shift]++;
    sources[forward] = u & mask;
    targets[forward] = v;
    const backward = next[v >> shift]++;
    sources[backward] = v & mask;
    targets[backward] = u;
  }
}

/** Whether each source meets its targets in order, as it does in a file whose rows are sorted. */
function isAscending({ sources, targets }: Arcs, last: Int32Array): boolean {
  for (let i = 0; i < targets.length; i++) {
    if (targets[i] < last[sources[i]]) return false;
    last[sources[i]] = targets[i];
  }
  return true;
}

function countDigits(targets: Int32Array, bits: number, low: Int32Array, high: Int32Array): void {
  const mask = low.length - 1;
  for (let i = 0; i < targets.length; i++) {
    low[targets[i] & mask]++;
    high[targets[i] >> bits]++;
  }
}

function moveByDigit({ sources, targets }: Arcs, shift: number, next: Int32Array, to: Arcs): void {
  const mask = next.length - 1;
  const { sources: movedSources, targets: movedTargets } = to;
  for (let i = 0; i < targets.length; i++) {
    const at = next[(targets[i] >> shift) & mask]++;
    movedSources[at] = sources[i];
    movedTargets[at] = targets[i];
  }
}

/** A radix sort with two digits of `bits` each, which ends where it began. */
function sortByTarget(band: Arcs, bits: number, spare: Arcs): void {
  const low = new Int32Array(1 << bits);
  const high = new Int32Array(1 << bits);
  countDigits(band.targets, bits, low, high);
  toStarts(low);
  toStarts(high);
  moveByDigit(band, 0, low, spare);
  moveByDigit(spare, bits, high, band);
}

function countSources(sources: Uint16Array, counts: Int32Array): void {
  for (let i = 0; i < sources.length; i++) counts[sources[i]]++;
}

/** Leaves in `next` where each list ends. */
function moveBySource({ sources, targets }: Arcs, next: Int32Array, lists: Int32Array): void {
  for (let i = 0; i < targets.length; i++) lists[next[sources[i]]++] = targets[i];
}

/** Appends sorted lists, without their repeats, from `offsets[0]` on, and sets the offsets that follow. */
function appendLists(lists: Int32Array, ends: Int32Array, offsets: Int32Array, neighbours: Int32Array): void {
  let kept = offsets[0];
  for (let source = 0, at = 0; source + 1 < offsets.length; source++) {
    for (let previous = -1, end = ends[source]; at < end; previous = lists[at++]) {
      if (lists[at] !== previous) neighbours[kept++] = lists[at];
    }
    offsets[source + 1] = kept;
  }
}

function slice({ sources, targets }: Arcs, start: number, end: number): Arcs {
  return { sources: sources.subarray(start, end), targets: targets.subarray(start, end) };
}

/** Overwrites the targets with the finished lists, which never overtake the band being read. */
function sortBands(arcs: Arcs, bandEnds: Int32Array, shift: number, offsets: Int32Array): void {
  const digitBits = Math.ceil(bitsFor(offsets.length - 1) / 2);
  const largest = bandEnds.reduce((most, end, i) => Math.max(most, end - (bandEnds[i - 1] ?? 0)), 0);
  const spare = { sources: new Uint16Array(largest), targets: new Int32Array(largest) };
  const perSource = new Int32Array(1 << shift);
  for (const [index, end] of bandEnds.entries()) {
    const band = slice(arcs, bandEnds[index - 1] ?? 0, end);
    if (!isAscending(band, perSource.fill(0))) sortByTarget(band, digitBits, slice(spare, 0, band.targets.length));
    countSources(band.sources, perSource.fill(0));
    toStarts(perSource);
    moveBySource(band, perSource, spare.targets);
    appendLists(spare.targets, perSource, offsets.subarray(index << shift, ((index + 1) << shift) + 1), arcs.targets);
  }
}

/** The same memory as signed integers, which the engine handles without range tests. */
function signed(array: Uint32Array): Int32Array {
  return new Int32Array(array.buffer);
}

/** The adjacency of these pairs of vertices. Empties `chunks` on the way, so that their memory can be reused. */
export function compress(chunks: Int32Array[], vertices: number): { adjacency: Adjacency; repeats: number } {
  const mentions = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const bands = Math.min(MOST_BANDS, Math.ceil((mentions + 1) / ARCS_PER_BAND));
  const shift = Math.min(SOURCE_BITS, bitsFor(Math.ceil(vertices / bands)));
  const next = new Int32Array(Math.ceil(vertices / 2 ** shift));
  for (const chunk of chunks) countBands(chunk, shift, next);
  const all = sharedArray(toStarts(next));
  const arcs = { sources: new Uint16Array(all.length), targets: signed(all) };
  for (let chunk = chunks.shift(); chunk; chunk = chunks.shift()) dealToBands(chunk, shift, next, arcs);

  const offsets = sharedArray(vertices + 1);
  sortBands(arcs, next, shift, signed(offsets));
  const kept = offsets[vertices];
  const neighbours = kept === all.length ? all : sharedArray(kept);
  if (neighbours !== all) neighbours.set(all.subarray(0, kept));
  return { adjacency: { vertices, edges: kept / 2, offsets, neighbours }, repeats: (all.length - kept) / 2 };
}
