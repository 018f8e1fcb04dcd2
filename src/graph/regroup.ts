import type { Adjacency } from "./adjacency.js";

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

  copyList(v: number): void {
    const { offsets, neighbours } = this.input;
    const { offsets: starts, neighbours: lists } = this.output;
    const u = this.source[v];
    let to = starts[v];
    for (let at = offsets[u], end = offsets[u + 1]; at < end; at++) lists[to++] = this.meet(neighbours[at]);
    starts[v + 1] = to;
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
    while (copied < walk.met) walk.copyList(copied++);
    if (copied - grouped < leastGroup && copied < input.vertices) continue;
    ends.push(copied);
    grouped = copied;
  }
  return { source: walk.source, ends };
}
