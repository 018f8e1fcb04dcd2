import { readAhead } from "./read-ahead.js";

/** A vertex's word has its group above these bits, which hold a mark for the caller. Both then cost one cache miss. */
const MARK_BITS = 4;
const MARKS = 2 ** MARK_BITS - 1;

/** Puts each vertex in one group. A vertex can move alone, and groups can merge. At first a group is named by its vertex. */
export class Groups {
  private readonly words: Uint32Array;
  private readonly parent: Uint32Array;
  /** Read it for a group that `of` has just named. */
  readonly weight: Uint32Array;

  /** There must be fewer than 2^28 vertices. */
  constructor(vertices: number) {
    this.words = new Uint32Array(vertices);
    this.parent = new Uint32Array(vertices);
    this.weight = new Uint32Array(vertices);
  }

  /** Gives a vertex its first group. If that is the vertex itself, the group is new. */
  enter(v: number, group: number, weight: number): void {
    this.parent[v] = v;
    this.words[v] = group << MARK_BITS;
    this.weight[group] += weight;
  }

  of(v: number): number {
    const noted = this.words[v] >>> MARK_BITS;
    if (this.parent[noted] === noted) return noted;
    const group = this.rootOf(noted);
    this.words[v] = (group << MARK_BITS) | this.markOf(v);
    return group;
  }

  /** The name that a group has after all its merges. */
  rootOf(name: number): number {
    const { parent } = this;
    let group = name;
    for (; parent[group] !== group; group = parent[group]) parent[group] = parent[parent[group]];
    return group;
  }

  markOf(v: number): number {
    return this.words[v] & MARKS;
  }

  mark(v: number, mark: number): void {
    this.words[v] = (this.words[v] & ~MARKS) | mark;
  }

  readAhead(vertices: Uint32Array, from: number, to: number): void {
    readAhead(this.words, vertices, from, to);
  }

  move(v: number, group: number, weight: number): void {
    this.weight[this.of(v)] -= weight;
    this.weight[group] += weight;
    this.words[v] = (group << MARK_BITS) | this.markOf(v);
  }

  /** Returns the name of the whole. */
  merge(a: number, b: number): number {
    const { weight } = this;
    const [kept, absorbed] = weight[a] >= weight[b] ? [a, b] : [b, a];
    weight[kept] += weight[absorbed];
    weight[absorbed] = 0;
    this.parent[absorbed] = kept;
    return kept;
  }
}
