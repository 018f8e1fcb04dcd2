import { innerOf, type OrderedGraph } from "./ordered.js";

/** A wider matrix would take longer to fill than any search of it is given. */
const MOST_VERTICES = 4096;

export interface Effort {
  /** The cliques to count, and to keep as examples. */
  readonly count: number;
  readonly examples: number;
  /** In words of a bit matrix. */
  readonly work: number;
}

export interface Census {
  readonly count: number;
  /** No limit was reached, so there are no more. */
  readonly complete: boolean;
  readonly examples: number[][];
  readonly work: number;
}

/** For each centre, its neighbours among the first `size` vertices, ascending. It takes one pass over their lists. */
export function neighboursWithin(graph: OrderedGraph, centres: Iterable<number>, size: number): Map<number, number[]> {
  const lists = new Map(Array.from(centres, (v) => [v, v < size ? [...innerOf(graph, v)] : []]));
  const isCentre = new Uint8Array(size);
  for (const v of lists.keys()) isCentre[v] = 1;
  const { starts, inner } = graph;
  for (let v = 0; v < size; v++) {
    for (let at = starts[v], end = starts[v + 1]; at < end; at++)
      if (isCentre[inner[at]]) lists.get(inner[at])?.push(v);
  }
  return lists;
}

function ones(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function lowest(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/**
 * Counts the maximal cliques of at least some size, or weight, among a few of a graph's vertices, by Bron and Kerbosch's method with a
 * pivot and a colouring bound. It counts its work, so that the same question always gets the same answer.
 */
export class CliqueCensus {
  private readonly placeOf: Int32Array;
  private rows = new Int32Array(0);
  private width = 0;
  private weightAt = new Float64Array(0);
  private work = 0;

  constructor(
    private readonly graph: OrderedGraph,
    private readonly weights?: Float64Array,
  ) {
    this.placeOf = new Int32Array(graph.vertices).fill(-1);
  }

  /** `among` must ascend. It does without the edges that are `cut`. */
  take(among: readonly number[], least: number, effort: Effort, cut?: ReadonlySet<number>): Census {
    const vertices = among.slice(0, MOST_VERTICES);
    this.fill(vertices, cut);
    this.weightAt = Float64Array.from(vertices, (v) => this.weights?.[v] ?? 1);
    const { rows, width } = this;
    const examples: number[][] = [];
    const clique: number[] = [];
    let count = 0;
    const grow = (open: Int32Array, closed: Int32Array, lacking: number): boolean => {
      if (this.work > effort.work) return false;
      if (!this.mayWeigh(open, lacking)) return true;
      const pivot = this.pivotOf(open, closed);
      if (pivot < 0 && count === effort.count) return false;
      if (pivot < 0 && count++ < effort.examples) examples.push(clique.map((place) => vertices[place]));
      for (let word = 0; pivot >= 0 && word < width; word++) {
        for (let bits = open[word] & ~rows[pivot * width + word]; bits !== 0; bits &= bits - 1) {
          const place = 32 * word + lowest(bits);
          const near = (set: Int32Array): Int32Array => set.map((members, at) => members & rows[place * width + at]);
          this.work += 100 + 4 * width;
          clique.push(place);
          if (!grow(near(open), near(closed), lacking - this.weightAt[place])) return false;
          clique.pop();
          open[word] ^= bits & -bits;
          closed[word] |= bits & -bits;
        }
      }
      return true;
    };
    const all = new Int32Array(width).map((_, word) =>
      32 * (word + 1) <= vertices.length ? -1 : (1 << vertices.length) - 1,
    );
    const complete = grow(all, new Int32Array(width), least) && vertices.length === among.length;
    return { count, complete, examples, work: this.work };
  }

  private fill(vertices: readonly number[], cut?: ReadonlySet<number>): void {
    const { placeOf } = this;
    const { starts, inner } = this.graph;
    const width = Math.ceil(vertices.length / 32);
    const rows = new Int32Array(width * vertices.length);
    this.work = rows.length;
    for (const [place, v] of vertices.entries()) {
      for (let at = starts[v], end = starts[v + 1]; at < end; at++) {
        const other = placeOf[inner[at]];
        if (other < 0 || cut?.has(at)) continue;
        rows[place * width + (other >> 5)] |= 1 << other;
        rows[other * width + (place >> 5)] |= 1 << place;
      }
      this.work += 2 * (starts[v + 1] - starts[v]);
      placeOf[v] = place;
    }
    for (const v of vertices) placeOf[v] = -1;
    this.rows = rows;
    this.width = width;
  }

  /** Whether the heaviest of each colour of a greedy colouring come to the weight. If not, no clique of the set does. */
  private mayWeigh(set: Int32Array, weight: number): boolean {
    const { rows, width } = this;
    const [uncoloured, free] = [set.slice(), set.slice()];
    for (let sum = 0; sum < weight; ) {
      let [members, heaviest] = [0, 0];
      free.set(uncoloured);
      for (let word = 0; word < width; word++) {
        for (; free[word] !== 0; members++) {
          const bit = free[word] & -free[word];
          const row = (32 * word + lowest(bit)) * width;
          heaviest = Math.max(heaviest, this.weightAt[32 * word + lowest(bit)]);
          uncoloured[word] ^= bit;
          free[word] ^= bit;
          for (let at = word; at < width; at++) free[at] &= ~rows[row + at];
        }
      }
      this.work += (members + 2) * (width + 4);
      if (members === 0) return false;
      sum += heaviest;
    }
    return true;
  }

  /** The vertex of either set with the most neighbours in the first, or −1 if both are empty. */
  private pivotOf(open: Int32Array, closed: Int32Array): number {
    const { rows, width } = this;
    let [pivot, most] = [-1, -1];
    for (let word = 0; word < width; word++) {
      for (let bits = open[word] | closed[word]; bits !== 0; bits &= bits - 1) {
        const place = 32 * word + lowest(bits);
        let count = 0;
        for (let at = 0; at < width; at++) count += ones(open[at] & rows[place * width + at]);
        if (count > most) [pivot, most] = [place, count];
        this.work += 2 * width + 4;
      }
    }
    return pivot;
  }
}
