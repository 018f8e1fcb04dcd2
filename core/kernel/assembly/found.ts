import { degeneracy, degree, innerDegree, loaded, neighboursOf, presence, vertices } from "./graph";
import { List, lists, Span, span, unset } from "./memory";

/** Testing whether a vertex extends a clique misses the cache, and takes as long as reading this many neighbours. */
const NEIGHBOURS_A_TEST = 32;
const FEW_OUTSIDERS = 8;

/** The cliques that searches have found, each as its size followed by its vertices, ascending. */
export const found: List = lists(1);
export let foundCount: i32 = 0;

/** The clique being built. */
export let clique: Span<i32> = unset<i32>();
export let cliqueSize: i32 = 0;

let marked: Span<u8> = unset<u8>();
const outsiders = lists(1);

export function allocateFound(): void {
  clique = span<i32>(degeneracy + 2);
  marked = span<u8>(vertices);
}

export function clearFound(): void {
  found.length = 0;
  foundCount = 0;
}

export function startClique(): void {
  cliqueSize = 0;
}

export function addToClique(v: i32): void {
  let i = cliqueSize++;
  for (; i > 0 && clique[i - 1] > v; i--) clique[i] = clique[i - 1];
  clique[i] = v;
}

export function cliquePresence(): f32 {
  let sum: f32 = 0;
  for (let i = 0; i < cliqueSize; i++) sum += presence[clique[i]];
  return sum;
}

function joinsClique(v: i32): bool {
  const inner = neighboursOf(v);
  const size = innerDegree[v];
  const marks = marked;
  let members = 0;
  for (let i = 0; i < size; i++) members += marks[inner[i]];
  return members == cliqueSize;
}

/** The place of the first of v's neighbours that is `least` or more. */
function firstFrom(v: i32, least: i32): i32 {
  const around = neighboursOf(v);
  let low = 0;
  let range = degree(v);
  for (; range > 1; range -= range >> 1) low += around[low + (range >> 1) - 1] < least ? range >> 1 : 0;
  return low + <i32>(range > 0 && around[low] < least);
}

/** Keeps those of the first `count` outsiders that are neighbours of v, unless its list is too long to be worth it. */
function sift(v: i32, count: i32): i32 {
  const list = outsiders.items;
  const around = neighboursOf(v);
  const marks = marked;
  const first = firstFrom(v, list[0]);
  const end = firstFrom(v, list[count - 1] + 1);
  if (end - first > NEIGHBOURS_A_TEST * count) return count;
  for (let i = first; i < end; i++) marks[around[i]] = 1;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const u = list[i];
    list[kept] = u;
    kept += marks[u];
  }
  for (let i = first; i < end; i++) marks[around[i]] = 0;
  return kept;
}

/** Lists vertices above the clique's last one, among which are all that extend it, and returns their number. */
function listOutsiders(): i32 {
  const last = clique[cliqueSize - 1];
  let count = firstFrom(last, loaded) - innerDegree[last];
  outsiders.reserve(count);
  outsiders.items.copy(neighboursOf(last).from(innerDegree[last]), count);
  // The outer members have the shortest lists.
  for (let i = cliqueSize - 2; i >= 0 && count > 1; i--) {
    const before = count;
    count = sift(clique[i], count);
    if (count == before && count < FEW_OUTSIDERS) break;
  }
  return count;
}

/**
 * Makes the clique maximal, given that no vertex below its last one extends it.
 * A vertex that is not loaded lies in no clique above the level, so it is never missed.
 */
export function extendOutwards(presentOnly: bool = false): void {
  const count = listOutsiders();
  for (let i = 0; i < cliqueSize; i++) marked[clique[i]] = 1;
  for (let i = 0; i < count; i++) {
    const v = outsiders.items[i];
    if (innerDegree[v] < cliqueSize || (presentOnly && presence[v] == 0) || !joinsClique(v)) continue;
    clique[cliqueSize++] = v;
    marked[v] = 1;
  }
  for (let i = 0; i < cliqueSize; i++) marked[clique[i]] = 0;
}

export function emitClique(): void {
  found.reserve(found.length + cliqueSize + 1);
  found.push(cliqueSize);
  for (let i = 0; i < cliqueSize; i++) found.push(clique[i]);
  foundCount++;
}
