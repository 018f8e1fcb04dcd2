import { at, bump, get, set, Words } from "./words";

export { numberEntries } from "./regroup";

// The loops of `orderGraph`. They run once for a graph, mostly before V8 would have optimised JavaScript.
// A running function is never swapped for its optimised version, so each loop over edges handles one vertex,
// and is exported to keep it from being inlined.

const TOUCHED_AT_ONCE: u32 = 16;

/** Keeps the compiler from dropping the reads that only fill the cache. */
export let touched: u32 = 0;

let lists: Words = 0;
let offsets: Words = 0;
let innerDegree: Words = 0;
let order: Words = 0;
let place: Words = 0;
/** Where each list starts, by the input's numbers. */
const starts: Words = 0;
let degrees: Words = 0;
/** Where each degree's bucket starts; later, where each list's next entry goes. */
let next: Words = 0;

function degreeOf(v: u32): u32 {
  return get(starts, v + 1) - get(starts, v);
}

function sortByDegree(from: u32, to: u32): void {
  let largest: u32 = 0;
  for (let v = from; v < to; v++) largest = max(largest, degreeOf(v));
  for (let d: u32 = 0; d <= largest; d++) set(next, d, d == 0 ? from : 0);
  for (let v = from; v < to; v++) {
    set(degrees, v, degreeOf(v));
    bump(next, degreeOf(v), 1);
  }
  for (let d: u32 = 1; d <= largest; d++) bump(next, d, get(next, d - 1));
  for (let v = from; v < to; v++) {
    const position = bump(next, get(degrees, v), -1) - 1;
    set(place, v, position);
    set(order, position, v);
  }
}

/** Takes out the `i`th vertex, one of least degree. The neighbours that outlast it move to the front of its list. */
export function takeOut(i: u32): void {
  const v = get(order, i);
  const left = get(degrees, v);
  const list = at(lists, get(starts, v));
  set(next, left, i + 1);
  if (left > 0) set(next, left - 1, i + 1);
  // Sifting by arithmetic spares a branch that no processor could predict.
  for (let k: u32 = 0, kept: u32 = 0; kept < left; k++) {
    const u = get(list, k);
    set(list, kept, u);
    kept += <u32>(get(place, u) > i);
  }
  // Each swap below waits for the last, so their cache misses are taken here, together.
  let sum: u32 = 0;
  for (let k: u32 = 0; k < left; k++) sum |= get(degrees, get(list, k));
  touched = sum;
  for (let k: u32 = 0; k < left; k++) {
    const u = get(list, k);
    const from = get(place, u);
    const to = bump(next, bump(degrees, u, -1), 1);
    const displaced = get(order, to);
    set(order, from, displaced);
    set(place, displaced, from);
    set(order, to, u);
    set(place, u, to);
  }
}

/** Brings the lists of the next few vertices into the cache at once. Their own loops would wait for one after another. */
export function touchLists(from: u32, end: u32): void {
  let sum: u32 = 0;
  for (let i = from; i < min(end, from + TOUCHED_AT_ONCE); i++) {
    const v = get(order, i);
    const first = get(starts, v);
    const after = get(starts, v + 1);
    if (first >= after) continue;
    sum |= get(degrees, v) | get(lists, first) | get(lists, (first + after) >> 1) | get(lists, after - 1);
  }
  touched = sum;
}

/** Orders a range of vertices that no edge leaves, and notes the coreness at each of its places in `innerDegree`. */
export function peel(from: u32, to: u32): void {
  sortByDegree(from, to);
  for (let i = from, coreness: u32 = 0; i < to; i++) {
    if (i % TOUCHED_AT_ONCE == 0) touchLists(i, to);
    takeOut(i);
    coreness = max(coreness, get(degrees, get(order, i)));
    set(innerDegree, i, coreness);
  }
}

/** Sorts the ranges' orders together by coreness. It is stable, so each range keeps its own order. */
function mergeRanges(vertices: u32): void {
  memory.fill(next, 0, (vertices + 1) << 2);
  for (let i: u32 = 0; i < vertices; i++) bump(next, get(innerDegree, i) + 1, 1);
  for (let core: u32 = 1; core < vertices; core++) bump(next, core, get(next, core - 1));
  for (let i: u32 = 0; i < vertices; i++) set(place, get(order, i), bump(next, get(innerDegree, i), 1));
}

/** Numbers the vertices from the last one out, and makes room for the outer neighbours from `edges` on. */
function renumber(vertices: u32, edges: u32): void {
  for (let u: u32 = 0; u < vertices; u++) {
    const v = vertices - 1 - get(place, u);
    set(place, u, v);
    set(order, v, u);
  }
  for (let v: u32 = 0, outer = edges; v < vertices; v++) {
    const u = get(order, v);
    set(innerDegree, v, get(degrees, u));
    set(offsets, v + 1, get(offsets, v) + degreeOf(u));
    set(next, u, outer);
    outer += degreeOf(u) - get(degrees, u);
  }
}

/** Appends v to the list of each of `count` vertices. Doing so in order leaves every list sorted. */
export function announce(v: u32, from: u32, count: u32): void {
  const all = lists;
  const ends = next;
  for (let k = from; k < from + count; k++) set(all, bump(ends, get(all, k), 1), v);
}

export function move(to: u32, from: u32, count: u32): void {
  const all = lists;
  for (let k: u32 = 0; k < count; k++) set(all, to + k, get(all, from + k));
}

function outerDegree(v: u32): u32 {
  return get(offsets, v + 1) - get(offsets, v) - get(innerDegree, v);
}

/** Rewrites the lists in place. Each edge is known from one end, so half of the room is free for the other. */
function rewriteLists(vertices: u32, edges: u32): void {
  for (let u: u32 = 0, end: u32 = 0; u < vertices; u++) {
    move(end, get(starts, u), get(degrees, u));
    set(starts, u, end);
    end += get(degrees, u);
  }
  for (let v: u32 = 0; v < vertices; v++) {
    if (v % TOUCHED_AT_ONCE == 0) touchLists(v, vertices);
    announce(v, get(starts, get(order, v)), get(innerDegree, v));
  }
  for (let v: u32 = 0, from = edges; v < vertices; v++) {
    move(get(offsets, v) + get(innerDegree, v), from, outerDegree(v));
    set(next, v, get(offsets, v));
    from += outerDegree(v);
  }
  for (let v: u32 = 0; v < vertices; v++) announce(v, get(offsets, v) + get(innerDegree, v), outerDegree(v));
}

/**
 * Memory holds seven arrays of `stride` > `vertices` words, then the lists. The first holds the input's offsets.
 * The next four receive `offsets`, `innerDegree`, `original` and `rank`. The last two may hold anything.
 */
export function layOut(stride: u32): void {
  offsets = at(starts, stride);
  innerDegree = at(offsets, stride);
  order = at(innerDegree, stride);
  place = at(order, stride);
  degrees = at(place, stride);
  next = at(degrees, stride);
  lists = at(next, stride);
}

/** Call once `peel` has seen every vertex. */
export function finish(vertices: u32, edges: u32): void {
  mergeRanges(vertices);
  renumber(vertices, edges);
  rewriteLists(vertices, edges);
}
