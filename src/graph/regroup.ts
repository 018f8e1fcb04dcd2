import type { Adjacency } from "./adjacency.js";

const LISTS_AT_ONCE = 64;

export interface Groups {
  /** The input's number for each new one. */
  readonly source: Uint32Array;
  /** Where each group of whole components ends. All but the last have at least `leastGroup` vertices. */
  readonly ends: number[];
}

/** A breadth-first numbering. Each loop over edges is a function of its own, so that the engine compiles it early. */
class Walk {
  readonly source: Uint32Array;
  /** One more than a vertex's new number, and 0 until it is met. */
  private readonly numbers: Int32Array;
  met = 0;
  /** Keeps the compiler from dropping the reads of `touch`. */
  touched = 0;

  constructor(
    private readonly input: Adjacency,
    private readonly output: Pick<Adjacency, "offsets" | "neighbours">,
  ) {
    this.source = new Uint32Array(input.vertices);
    this.numbers = new Int32Array(input.vertices);
  }

  meet(u: number): number {
    if (this.numbers[u] === 0) {
      this.source[this.met] = u;
      this.numbers[u] = ++this.met;
    }
    return this.numbers[u] - 1;
  }

  /** Each pass reads far-apart memory in a short loop, where the processor waits for many reads at once. */
  copyLists(from: number, to: number): void {
    const { offsets } = this.input;
    const { offsets: starts } = this.output;
    const { source } = this;
    for (let v = from; v < to; v++) starts[v + 1] = starts[v] + offsets[source[v] + 1] - offsets[source[v]];
    this.touch(from, to);
    for (let v = from; v < to; v++) this.copy(offsets[source[v]], starts[v], starts[v + 1]);
    this.renumber(starts[from], starts[to]);
  }

  /** Brings the lists into the cache, many at once. Copying would wait for one list after another. */
  private touch(from: number, to: number): void {
    const { offsets, neighbours } = this.input;
    const { source } = this;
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
    const lists = this.output.neighbours;
    for (let at = start; at < end; at++) lists[at] = neighbours[from + at - start];
  }

  private renumber(start: number, end: number): void {
    const { numbers } = this;
    const lists = this.output.neighbours;
    for (let at = start; at < end; at++) {
      const number = numbers[lists[at]];
      lists[at] = number === 0 ? this.meet(lists[at]) : number - 1;
    }
  }
}

/**
 * Copies a graph with its vertices numbered breadth first, one component after another, so that work on one part of
 * it stays in the processor's cache however the input's numbers were dealt. The lists are not sorted.
 */
export function regroup(
  input: Adjacency,
  output: Pick<Adjacency, "offsets" | "neighbours">,
  leastGroup: number,
): Groups {
  const walk = new Walk(input, output);
  const ends: number[] = [];
  for (let seed = 0, copied = 0, grouped = 0; copied < input.vertices; seed++) {
    walk.meet(seed);
    while (copied < walk.met) {
      const end = Math.min(walk.met, copied + LISTS_AT_ONCE);
      walk.copyLists(copied, end);
      copied = end;
    }
    if (copied - grouped < leastGroup && copied < input.vertices) continue;
    ends.push(copied);
    grouped = copied;
  }
  return { source: walk.source, ends };
}
