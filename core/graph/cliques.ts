import { innerOf, type OrderedGraph } from "./ordered.js";

/** Cliques end to end: each one's size, then its vertices, ascending. */
export type CliqueList = Uint32Array;

export const NO_CLIQUES: CliqueList = new Uint32Array(0);

export function* eachClique(list: CliqueList): Generator<Uint32Array> {
  for (let at = 0; at < list.length; at += list[at] + 1) yield cliqueAt(list, at);
}

/** Where each clique's size stands in the list. */
export function cliqueStarts(list: CliqueList): number[] {
  const starts: number[] = [];
  for (let at = 0; at < list.length; at += list[at] + 1) starts.push(at);
  return starts;
}

/** The clique whose size stands at `start`. */
export function cliqueAt(list: CliqueList, start: number): Uint32Array {
  return list.subarray(start + 1, start + 1 + list[start]);
}

export function listCliques(cliques: readonly ArrayLike<number>[]): CliqueList {
  const list = new Uint32Array(cliques.reduce((length, clique) => length + clique.length + 1, 0));
  let at = 0;
  for (const clique of cliques) {
    list[at] = clique.length;
    list.set(clique, at + 1);
    at += clique.length + 1;
  }
  return list;
}

export function joinLists(lists: readonly CliqueList[]): CliqueList {
  const joined = new Uint32Array(lists.reduce((length, list) => length + list.length, 0));
  let at = 0;
  for (const list of lists) {
    joined.set(list, at);
    at += list.length;
  }
  return joined;
}

/** Those that lie among the first so many vertices. They take the place of the list. */
export function keepWithin(list: CliqueList, vertices: number): CliqueList {
  let length = 0;
  for (let at = 0, end = 0; at < list.length; at = end) {
    end = at + list[at] + 1;
    if (list[end - 1] < vertices) for (let i = at; i < end; i++) list[length++] = list[i];
  }
  return list.subarray(0, length);
}

/** Checks claims about cliques against the graph. */
export class CliqueChecker {
  private readonly marked: Uint8Array;
  /** The inner neighbours of the first `size` vertices, in rows of `width` words. Their lists are the longest. */
  private readonly bits: Uint32Array;
  private readonly size: number;
  private readonly width: number;

  constructor(
    private readonly graph: OrderedGraph,
    mostMatrixVertices = 1024,
  ) {
    this.marked = new Uint8Array(graph.vertices);
    this.size = Math.min(graph.vertices, mostMatrixVertices);
    this.width = Math.ceil(this.size / 32);
    this.bits = new Uint32Array(this.size * this.width);
    for (let v = 0; v < this.size; v++)
      for (const u of innerOf(graph, v)) this.bits[v * this.width + (u >>> 5)] |= 1 << u;
  }

  /** The place of the first entry that is not a non-empty clique in ascending order, or −1. */
  firstFault(list: CliqueList): number {
    let place = 0;
    for (let at = 0; at < list.length; at += list[at] + 1, place++) {
      const end = at + 1 + list[at];
      if (list[at] === 0 || end > list.length || !this.isClique(list, at + 1, end)) return place;
    }
    return -1;
  }

  private isClique(list: CliqueList, start: number, end: number): boolean {
    return list[end - 1] < this.size ? this.isInnerClique(list, start, end) : this.isOuterClique(list, start, end);
  }

  private isInnerClique(list: CliqueList, start: number, end: number): boolean {
    const { bits, width } = this;
    for (let next = start + 1; next < end; next++) {
      const v = list[next];
      if (v <= list[next - 1]) return false;
      let adjacent = 1;
      for (let at = start, row = v * width; at < next; at++) adjacent &= bits[row + (list[at] >>> 5)] >>> list[at];
      if (adjacent === 0) return false;
    }
    return true;
  }

  private isOuterClique(list: CliqueList, start: number, end: number): boolean {
    const { vertices, starts, inner } = this.graph;
    const marked = this.marked;
    let next = start;
    // Each member must have all the earlier ones among its inner neighbours.
    for (; next < end; next++) {
      const v = list[next];
      if (v >= vertices || (next > start && v <= list[next - 1])) break;
      let earlier = 0;
      for (let at = starts[v], last = starts[v + 1]; at < last; at++) earlier += marked[inner[at]];
      if (earlier !== next - start) break;
      marked[v] = 1;
    }
    for (let at = start; at < next; at++) marked[list[at]] = 0;
    return next === end;
  }
}
