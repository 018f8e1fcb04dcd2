import { degeneracy, degree, innerDegree, loaded, neighboursOf, presence, vertices } from "./graph";
import { List, lists, Span, span, unset } from "./memory";

/** The cliques that searches have found, each as its size followed by its vertices, ascending. */
export const found: List = lists(1);
export let foundCount: i32 = 0;

/** The clique being built. */
export let clique: Span<i32> = unset<i32>();
export let cliqueSize: i32 = 0;

let marked: Span<u8> = unset<u8>();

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
  if (size < cliqueSize) return false;
  // Most candidates fail, and a search for one member usually shows it.
  const probe = clique[max(0, cliqueSize - 2)];
  let low = 0;
  for (let range = size; range > 1; ) {
    const half = range >> 1;
    low += inner[low + half] <= probe ? half : 0;
    range -= half;
  }
  if (inner[low] != probe) return false;
  let members = 0;
  for (let i = 0; i < size; i++) members += marked[inner[i]];
  return members == cliqueSize;
}

/**
 * Makes the clique maximal, given that no vertex below its last one extends it.
 * A vertex that is not loaded lies in no clique above the level, so it is never missed.
 */
export function extendOutwards(presentOnly: bool = false): void {
  for (let i = 0; i < cliqueSize; i++) marked[clique[i]] = 1;
  let last = clique[cliqueSize - 1];
  for (let i = innerDegree[last]; i < degree(last); i++) {
    const v = neighboursOf(last)[i];
    if (v >= loaded) break;
    if ((presentOnly && presence[v] == 0) || !joinsClique(v)) continue;
    clique[cliqueSize++] = v;
    marked[v] = 1;
    last = v;
    i = innerDegree[v] - 1;
  }
  for (let i = 0; i < cliqueSize; i++) marked[clique[i]] = 0;
}

export function emitClique(): void {
  found.reserve(found.length + cliqueSize + 1);
  found.push(cliqueSize);
  for (let i = 0; i < cliqueSize; i++) found.push(clique[i]);
  foundCount++;
}
