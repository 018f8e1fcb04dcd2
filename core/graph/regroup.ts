import type { Adjacency } from "./adjacency.js";

const LISTS_AT_ONCE = 64;

export interface Groups {
  /** The input's number for each new one. */
  readonly source: Uint32Array;
  /** Where each group of whole components ends. All but the last have at least `leastGroup` vertices. */
  readonly ends: number[];
}

/** Where the copy is made: arrays of zeros in the memory of assembly/regroup.ts, and that file's loop. */
export interface Room extends Pick<Adjacency, "offsets" | "neighbours"> {
  /** Receives one more than each vertex's new number. */
  readonly numbers: Uint32Array;
  readonly source: Uint32Array;
  numberEntries(entries: number, length: number, numbers: number, source: number, met: number): number;
}

/** A breadth-first numbering. Each loop over edges is a function of its own, so that the engine compiles it early. */
class Walk {
  met = 0;
  /** Keeps the compiler from dropping the reads of `touch`. */
  touched = 0;

  constructor(
    private readonly input: Adjacency,
    private readonly room: Room,
  ) {}

  startAt(u: number): void {
    const { numbers, source } = this.room;
    if (numbers[u] !== 0) return;
    source[this.met] = u;
    numbers[u] = ++this.met;
  }

  /** Each pass reads far-apart memory in a short loop, where the processor waits for many reads at once. */
  copyLists(from: number, to: number): void {
    const { offsets } = this.input;
    const { offsets: starts, neighbours, numbers, source, numberEntries } = this.room;
    for (let v = from; v < to; v++) starts[v + 1] = starts[v] + offsets[source[v] + 1] - offsets[source[v]];
    this.touch(from, to);
    for (let v = from; v < to; v++) this.copy(offsets[source[v]], starts[v], starts[v + 1]);
    const entries = neighbours.byteOffset + 4 * starts[from];
    this.met = numberEntries(entries, starts[to] - starts[from], numbers.byteOffset, source.byteOffset, this.met);
  }

  /** Brings the lists into the cache, many at once. Copying would wait for one list after another. */
  private touch(from: number, to: number): void {
    const { offsets, neighbours } = this.input;
    const { source } = this.room;
    let sum = 0;
    for (let v = from; v < to; v++) {
      const first = offsets[source[v]];
      const last = offsets[source[v] + 1] - 1;
      if (first <= last) sum |= neighbours[first] | neighbours[(first + last) >>> 1] | neighbours[last];
    }
    this.touched = sum;
  }

  private copy(from: number, start: number, end: number): void {
    const { neighbours } = this.input;
    const lists = this.room.neighbours;
    for (let at = start; at < end; at++) lists[at] = neighbours[from + at - start];
  }
}

/**
 * Copies a graph with its vertices numbered breadth first, one component after another, so that work on one part of
 * it stays in the processor's cache however the input's numbers were dealt. The lists are not sorted.
 */
export function regroup(input: Adjacency, room: Room, leastGroup: number): Groups {
  const walk = new Walk(input, room);
  const ends: number[] = [];
  for (let seed = 0, copied = 0, grouped = 0; copied < input.vertices; seed++) {
    walk.startAt(seed);
    while (copied < walk.met) {
      const end = Math.min(walk.met, copied + LISTS_AT_ONCE);
      walk.copyLists(copied, end);
      copied = end;
    }
    if (copied - grouped < leastGroup && copied < input.vertices) continue;
    ends.push(copied);
    grouped = copied;
  }
  return { source: room.source.slice(), ends };
}
