import type { Adjacency } from "./adjacency.js";

/** The order in which vertices were taken out, and how many neighbours each had left then. */
export interface Peeling {
  readonly order: Uint32Array;
  readonly left: Uint32Array;
}

/**
 * Takes out a vertex of least degree, again and again, with the vertices kept sorted by degree (Batagelj and Zaveršnik).
 * Checkpoints of versions 1 to 4 depend on how it breaks ties.
 */
class Peeler implements Peeling {
  readonly order: Uint32Array;
  readonly left: Uint32Array;
  private readonly place: Uint32Array;
  /** Where the vertices of each degree start in `order`. */
  private readonly next: Uint32Array;

  constructor(private readonly graph: Adjacency) {
    this.order = new Uint32Array(graph.vertices);
    this.left = new Uint32Array(graph.vertices);
    this.place = new Uint32Array(graph.vertices);
    this.next = new Uint32Array(graph.vertices);
  }

  sortByDegree(from: number, to: number): void {
    const { order, left, place, next } = this;
    const { offsets } = this.graph;
    next.fill(0, 0, to - from)[0] = from;
    for (let v = from; v < to; v++) {
      left[v] = offsets[v + 1] - offsets[v];
      next[left[v]]++;
    }
    for (let degree = 1; degree < to - from; degree++) next[degree] += next[degree - 1];
    for (let v = from; v < to; v++) {
      place[v] = --next[left[v]];
      order[place[v]] = v;
    }
  }

  takeOut(i: number): void {
    const { order, left, place, next } = this;
    const { offsets, neighbours } = this.graph;
    const v = order[i];
    next[left[v]] = i + 1;
    if (left[v] > 0) next[left[v] - 1] = i + 1;
    for (let at = offsets[v], end = offsets[v + 1]; at < end; at++) {
      const u = neighbours[at];
      const from = place[u];
      if (from <= i) continue;
      const to = next[left[u]--]++;
      const displaced = order[to];
      order[from] = displaced;
      place[displaced] = from;
      order[to] = u;
      place[u] = to;
    }
  }
}

/** With `ends`, each of the ranges of vertices that end there is peeled by itself. No edge may leave one. */
export function smallestLast(graph: Adjacency, ends: readonly number[] = [graph.vertices]): Peeling {
  const peeler = new Peeler(graph);
  for (const [range, end] of ends.entries()) {
    const from = ends[range - 1] ?? 0;
    peeler.sortByDegree(from, end);
    for (let i = from; i < end; i++) peeler.takeOut(i);
  }
  return peeler;
}
