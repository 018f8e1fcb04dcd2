import { addToClique, clique, cliqueSize, emitClique, extendOutwards, startClique } from "./found";
import { degeneracy, innerDegree, neighboursOf, presence, vertices } from "./graph";
import { Span, span, unset } from "./memory";

// Quick cliques of present vertices, one from each root, with no bit matrix.

let candidates: Span<i32> = unset<i32>();
let stamp: Span<i32> = unset<i32>();
let clock = 0;

export function allocateGreedy(): void {
  candidates = span<i32>(degeneracy + 1);
  stamp = span<i32>(vertices);
}

/** Keeps the first `size` candidates that are inner neighbours of v, and returns their number. */
function narrow(v: i32, size: i32): i32 {
  const inner = neighboursOf(v);
  // Globals would be read again after every write to memory.
  const stamps = stamp;
  const list = candidates;
  const now = ++clock;
  for (let i = innerDegree[v] - 1; i >= 0; i--) stamps[inner[i]] = now;
  let kept = 0;
  for (let i = 0; i < size; i++) {
    const u = list[i];
    list[kept] = u;
    kept += <i32>(stamps[u] == now);
  }
  return kept;
}

/** Walks inwards from the root, and gives up once the clique cannot pass `level`. */
function walk(root: i32, level: i32): bool {
  if (innerDegree[root] < level || presence[root] == 0) return false;
  const inner = neighboursOf(root);
  const list = candidates;
  const present = presence;
  let size = 0;
  for (let i = 0, count = innerDegree[root]; i < count; i++) {
    const u = inner[i];
    list[size] = u;
    size += <i32>(present[u] != 0);
  }
  startClique();
  addToClique(root);
  while (size > 0 && cliqueSize + size > level) {
    const v = candidates[--size];
    addToClique(v);
    size = narrow(v, size);
  }
  if (size > 0 || cliqueSize <= level) return false;
  // Without this a large clique would be found one vertex at a time, or only in part.
  extendOutwards(true);
  return true;
}

/** Finds ever larger cliques above `level` from the roots below `end`, up to `enough`, and returns the level reached. */
export function greedyLargest(level: i32, end: i32, enough: i32): i32 {
  let reached = level;
  for (let root = 0; root < end && reached < enough; root++) {
    if (!walk(root, reached)) continue;
    emitClique();
    reached = cliqueSize;
  }
  return reached;
}

/** Finds vertex-disjoint cliques above `level` from the roots between `first` and `end`, and removes their vertices. */
export function greedyDisjoint(level: i32, first: i32, end: i32): void {
  for (let root = first; root < end; root++) {
    if (!walk(root, level)) continue;
    emitClique();
    for (let i = 0; i < cliqueSize; i++) presence[clique[i]] = 0;
  }
}
