import { allow, exhausted, spend, suspended } from "./allowance";
import { AnyWords, Bits, fill, insert, intersect, lowest, wordsFor } from "./bits";
import { addToClique, extendOutwards, startClique } from "./found";
import { degeneracy, degree, innerDegree, loaded, neighboursOf, presence, vertices } from "./graph";
import { chosen } from "./imcq";
import { List, Span, span, unset } from "./memory";
import { ceiling, matrixOf } from "./neighbourhood";
import { handOver, prefix } from "./parts";
import { findClique, peel } from "./subproblem";
import { findHeavyClique, weight } from "./weighted";

// Every clique has one outermost vertex, its root, and otherwise lies among the root's inner neighbours.

export enum Outcome {
  Clear,
  Found,
  Unknown,
  /** Clear, apart from the parts that were handed over. */
  Split,
}

/** A vertex with no more presence than this counts as removed. */
const ABSENT: f32 = 1e-4;

export let candidates: Bits = unset<u64>();
let common: Bits = unset<u64>();
let maximal: bool = true;

// Successive policies differ little. A root that was clear stays clear, at that level and above,
// until one of its inner neighbours comes back.
let epoch = 0;
let wasRemoved: Span<u8> = unset<u8>();
let returnedAt: Span<i32> = unset<i32>();
let clearAt: Span<i32> = unset<i32>();
let clearLevel: Span<i32> = unset<i32>();
/** Set for a root that is still clear at its `clearLevel`, until an inner neighbour comes back. It spares a look at them all. */
let undisturbed: Span<u8> = unset<u8>();

export function allocateRoots(): void {
  candidates = span<u64>(wordsFor(degeneracy));
  common = span<u64>(wordsFor(degeneracy));
  wasRemoved = span<u8>(vertices);
  returnedAt = span<i32>(vertices);
  clearAt = span<i32>(vertices);
  clearLevel = span<i32>(vertices);
  undisturbed = span<u8>(vertices);
}

/** Whether cliques are extended to maximal ones in the whole graph. */
export function setMaximal(extend: bool): void {
  maximal = extend;
}

function noteReturn(v: i32): void {
  const around = neighboursOf(v);
  const flags = undisturbed;
  returnedAt[v] = epoch;
  for (let i = degree(v) - 1, first = innerDegree[v]; i >= first; i--) flags[around[i]] = 0;
}

/** Call after `presence` has been written, before searching roots. */
export function notePolicy(): void {
  epoch++;
  for (let v = 0; v < loaded; v++) {
    const removed = presence[v] <= ABSENT;
    if (wasRemoved[v] && !removed) noteReturn(v);
    wasRemoved[v] = <u8>removed;
  }
}

/** Removes a vertex between two searches. */
export function removeVertex(v: i32): void {
  presence[v] = 0;
  wasRemoved[v] = 1;
}

export function returnVertex(v: i32): void {
  presence[v] = 1;
  wasRemoved[v] = 0;
  epoch++;
  noteReturn(v);
}

/** Fills `candidates`, unless it is plain that the root has no clique above `level`. */
function gather(root: i32, level: i32): bool {
  const size = innerDegree[root];
  if (size < level || wasRemoved[root] || (ceiling[root] != 0 && ceiling[root] <= level)) return false;
  if (undisturbed[root] && clearLevel[root] <= level) return false;
  const members = neighboursOf(root);
  const removed = wasRemoved;
  const returns = returnedAt;
  let present = 0;
  let latest = 0;
  for (let w = 0; w << 6 < size; w++) {
    let bits: u64 = 0;
    for (let i = min(size, (w + 1) << 6) - 1; i >= w << 6; i--) {
      const v = members[i];
      const here = removed[v] ^ 1;
      bits = (bits << 1) | here;
      latest = max(latest, returns[v] * here);
    }
    candidates[w] = bits;
    present += <i32>popcnt(bits);
  }
  const stillClear = clearAt[root] != 0 && clearAt[root] >= latest && clearLevel[root] <= level;
  if (stillClear) undisturbed[root] = 1;
  else if (present < level) markClear(root, present + 1);
  return present >= level && !stillClear;
}

function markClear(root: i32, level: i32): Outcome {
  clearAt[root] = epoch;
  clearLevel[root] = level;
  undisturbed[root] = 1;
  return Outcome.Clear;
}

/** Builds the clique of the root and `size` chosen vertices, adding the most present vertices that fit. */
export function complete(root: i32, matrix: Bits, size: i32): Outcome {
  const members = neighboursOf(root);
  const words = wordsFor(innerDegree[root]);
  fill(common, innerDegree[root], words);
  startClique();
  for (let i = 0; i < size; i++) {
    addToClique(members[chosen[i]]);
    intersect<AnyWords>(common, common, matrix.from(chosen[i] * words), words);
  }
  while (true) {
    let best = -1;
    for (let w = 0; w < words; w++) {
      for (let bits = common[w]; bits != 0; bits &= bits - 1) {
        const i = lowest(bits, w);
        if (best < 0 || presence[members[i]] > presence[members[best]]) best = i;
      }
    }
    if (best < 0 || (!maximal && wasRemoved[members[best]])) break;
    addToClique(members[best]);
    intersect<AnyWords>(common, common, matrix.from(best * words), words);
  }
  addToClique(root);
  if (maximal) extendOutwards();
  return Outcome.Found;
}

/** Looks among the `candidates` for a clique of more than `level` vertices that holds the root and the `prefix`. */
function searchCandidates(root: i32, level: i32): Outcome {
  spend(1);
  const matrix = matrixOf(root, level);
  if (ceiling[root] <= level) return Outcome.Clear;
  const words = wordsFor(innerDegree[root]);
  const need = level - prefix.length;
  for (let i = 0; i < prefix.length; i++) {
    intersect<AnyWords>(candidates, candidates, matrix.from(prefix.items[i] * words), words);
  }
  if (need == 0 || findClique(matrix, words, candidates, need)) {
    chosen.from(need).copy(prefix.items, prefix.length);
    return complete(root, matrix, level);
  }
  if (!suspended) return exhausted() ? Outcome.Unknown : Outcome.Clear;
  handOver(root, need);
  return Outcome.Split;
}

/** Looks for a clique of more than `level` present vertices. The last two are as in `allow`. */
export function searchRoot(root: i32, level: i32, nodeLimit: i32, splitFrom: i32 = 0): Outcome {
  if (!gather(root, level)) return Outcome.Clear;
  allow(nodeLimit, splitFrom);
  prefix.length = 0;
  const outcome = searchCandidates(root, level);
  return outcome == Outcome.Clear ? markClear(root, level) : outcome;
}

/**
 * The same for one root of a part. `places` are those of the part's `fixed` < `level` vertices after the root, and
 * then of the others. The clique holds the fixed ones and the one at `last`, and otherwise lies between them.
 */
export function searchPart(root: i32, places: List, fixed: i32, last: i32, level: i32, splitFrom: i32): Outcome {
  if (innerDegree[root] < level) return Outcome.Clear;
  allow(0, splitFrom);
  prefix.length = 0;
  for (let i = 0; i < fixed; i++) prefix.push(places.items[i]);
  prefix.push(places.items[last]);
  candidates.zero(wordsFor(innerDegree[root]));
  for (let i = fixed; i < last; i++) insert(candidates, places.items[i]);
  return searchCandidates(root, level);
}

/** Looks for a clique of more than `level` ≥ 1 present vertices that holds `v`, an inner neighbour of the root. */
export function searchRootThrough(root: i32, v: i32, level: i32): Outcome {
  if (!gather(root, level)) return Outcome.Clear;
  allow(0);
  let place = 0;
  while (neighboursOf(root)[place] != v) place++;
  prefix.length = 0;
  prefix.push(place);
  return searchCandidates(root, level);
}

/** As `gather`, and fills `weight`. False too if the inner neighbours' presence sums to `floor` at most. */
export function gatherWeighted(root: i32, level: i32, floor: f32): bool {
  if (!gather(root, level)) return false;
  const members = neighboursOf(root);
  let sum: f32 = 0;
  for (let i = 0; i < innerDegree[root]; i++) {
    weight[i] = presence[members[i]];
    sum += weight[i];
  }
  return sum > floor;
}

/** Looks for a clique whose presence sums to more than `level` + `margin`. */
export function searchRootWeighted(root: i32, level: i32, margin: f32, nodeLimit: i32): Outcome {
  const words = wordsFor(innerDegree[root]);
  const floor = <f32>level + margin - presence[root];
  if (!gatherWeighted(root, level, floor)) return Outcome.Clear;
  // One dive must fit, however large the level.
  allow(nodeLimit > 0 ? nodeLimit + 2 * level : 0);
  spend(1);
  const matrix = matrixOf(root, level);
  if (ceiling[root] <= level) return Outcome.Clear;
  if (level > 0 && !peel(matrix, words, candidates, level)) return markClear(root, level);
  const size = findHeavyClique(matrix, words, candidates, floor);
  if (size >= 0) return complete(root, matrix, size);
  return exhausted() ? Outcome.Unknown : Outcome.Clear;
}
