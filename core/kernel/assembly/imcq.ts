import { exhausted, nodes, spend, suspends } from "./allowance";
import {
  assign,
  Bits,
  bit,
  contains,
  count,
  countCommon,
  EvenWords,
  erase,
  FourWords,
  firstCommon,
  insert,
  intersect,
  isEmpty,
  lowest,
  OneWord,
  subtract,
  TwoWords,
  takeColour,
  unite,
  widthOf,
  wordsFor,
} from "./bits";
import { degeneracy } from "./graph";
import { Span, span, unset } from "./memory";

// The exact search on one bit matrix. To find `need` more vertices, it splits the candidates into a
// pruned set, shown to hold no clique of that size, and a branching set. The pruned set starts as
// need − 1 colour classes and then absorbs vertices by the infra-chromatic bound.

/** With fewer, a vertex seldom fits a second one, and looking takes longer than the nodes that it saves. */
const LEAST_CLASSES_TO_RECOLOUR = 25;

/** The vertices of the clique after a search that succeeded, and of the path after one that was suspended. */
export let chosen: Span<i32> = unset<i32>();
/** How many vertices the deepest unfinished node of a suspended search still needed. */
export let suspendedNeed = 0;

let matrix: Bits = unset<u64>();
let words = 0;
/** For each depth, the candidates (which become the pruned set) and the branching set. */
let stack: Bits = unset<u64>();
let colours: Bits = unset<u64>();
/** For each colour class, vertices that have no neighbour in it. */
let strangers: Bits = unset<u64>();
let open: Bits = unset<u64>();
/** The colour classes that no conflict has used yet. */
let unused: Span<i32> = unset<i32>();
let unusedCount = 0;
/** What propagation had left before each forced vertex. */
let trail: Bits = unset<u64>();
let forced: Span<i32> = unset<i32>();
/** The vertices of the classes blamed for a conflict. */
let excluded: Bits = unset<u64>();
/** Marks the classes that the current group has involved. */
let spent: Span<u8> = unset<u8>();
let untried: Bits = unset<u64>();

/** The row length that the search is compiled for. */
export function paddedWords(size: i32): i32 {
  const exact = wordsFor(size);
  return exact <= 1 ? 1 : (exact + 1) & ~1;
}

export function allocateSearch(): void {
  const width = paddedWords(degeneracy);
  const depth = degeneracy + 2;
  chosen = span<i32>(depth);
  stack = span<u64>(2 * depth * width);
  colours = span<u64>(depth * width);
  strangers = span<u64>(depth * width);
  trail = span<u64>(depth * width);
  open = span<u64>(width);
  unused = span<i32>(depth);
  forced = span<i32>(depth);
  excluded = span<u64>(width);
  spent = span<u8>(depth);
  untried = span<u64>(width);
}

export function searchWords(): i32 {
  return words;
}

/** After a suspended search: the candidates of a node on its path that are settled, the path's own included. */
export function prunedAt(depth: i32): Bits {
  return stack.from(2 * depth * words);
}

export function branchesAt(depth: i32): Bits {
  return prunedAt(depth).from(words);
}

function rowOf<W>(v: i32): Bits {
  return matrix.from(v * widthOf<W>(words));
}

function colourAt<W>(position: i32): Bits {
  return colours.from(unused[position] * widthOf<W>(words));
}

/** Marks as spent the class that propagation emptied, and each of the `units` before it that helped to empty it. */
function blame<W>(emptied: i32, units: i32): void {
  const width = widthOf<W>(words);
  assign<W>(excluded, colourAt<W>(emptied), words);
  spent[unused[emptied]] = 1;
  for (let unit = units - 1; unit >= 0; unit--) {
    const before = trail.from(unit * width);
    const row = rowOf<W>(forced[unit]);
    let blamed: u64 = 0;
    for (let w = 0; w < width; w++) blamed |= excluded[w] & before[w] & ~row[w];
    if (blamed == 0) continue;
    const colour = colourAt<W>(unit);
    for (let w = 0; w < width; w++) excluded[w] |= colour[w];
    spent[unused[unit]] = 1;
  }
}

/**
 * Supposes v is in the clique and follows the classes that are left with a single vertex.
 * If one is left with none, no clique takes v and a vertex of each class involved.
 */
function refutes<W>(v: i32): bool {
  const width = widthOf<W>(words);
  const classes = unusedCount;
  let left = trail;
  assign<W>(left, rowOf<W>(v), words);
  let units = 0;
  let quiet = 0;
  for (let position = 0; quiet < classes - units; position++) {
    if (position >= classes) position = units;
    const colour = colourAt<W>(position);
    const choices = countCommon<W>(colour, left, words);
    if (choices > 1) {
      quiet++;
      continue;
    }
    if (choices == 0) {
      blame<W>(position, units);
      return true;
    }
    const u = firstCommon<W>(colour, left, words);
    const index = unused[position];
    unused[position] = unused[units];
    unused[units] = index;
    forced[units++] = u;
    intersect<W>(left.from(width), left, rowOf<W>(u), words);
    left = left.from(width);
    quiet = 0;
  }
  return false;
}

function retireSpent(): void {
  const classes = unusedCount;
  let kept = 0;
  for (let position = 0; position < classes; position++) {
    const index = unused[position];
    unused[kept] = index;
    kept += 1 - spent[index];
    spent[index] = 0;
  }
  unusedCount = kept;
}

/**
 * The infra-chromatic bound. A clique that takes a refuted vertex misses one of the classes involved, so the
 * vertex joins the pruned set at no cost. A class serves one group of refuted vertices only. A group is
 * independent: a clique takes at most one of it.
 */
function absorb<W>(branching: Bits): void {
  assign<W>(untried, branching, words);
  while (unusedCount > 1) {
    assign<W>(open, untried, words);
    let grouped = false;
    for (let v = firstCommon<W>(open, untried, words); v >= 0; v = firstCommon<W>(open, untried, words)) {
      erase(untried, v);
      if (!refutes<W>(v)) continue;
      erase(branching, v);
      subtract<W>(open, open, rowOf<W>(v), words);
      grouped = true;
    }
    if (!grouped) return;
    retireSpent();
  }
}

/** Moves u from class c to a later one, if that makes room in c for some of the branching vertices. */
function makeRoom<W>(u: i32, c: i32, classes: i32, branching: Bits): void {
  const width = widthOf<W>(words);
  const colour = colours.from(c * width);
  const fitting = open;
  assign<W>(fitting, branching, words);
  for (let w = 0; w < width; w++) {
    for (let bits = colour[w] & ~(w == u >> 6 ? bit(u) : 0); bits != 0; bits &= bits - 1) {
      subtract<W>(fitting, fitting, rowOf<W>(lowest(bits, w)), words);
    }
    if (isEmpty<W>(fitting, words)) return;
  }
  let later = c + 1;
  while (later < classes && !contains(strangers.from(later * width), u)) later++;
  if (later == classes) return;
  erase(colour, u);
  insert(colours.from(later * width), u);
  subtract<W>(strangers.from(later * width), strangers.from(later * width), rowOf<W>(u), words);
  for (let v = firstCommon<W>(fitting, branching, words); v >= 0; v = firstCommon<W>(fitting, branching, words)) {
    erase(branching, v);
    insert(colour, v);
    subtract<W>(fitting, fitting, rowOf<W>(v), words);
    subtract<W>(strangers.from(c * width), strangers.from(c * width), rowOf<W>(v), words);
  }
}

/** Few coloured vertices would fit a later class as well, so it starts from those, and not from the branching ones. */
function recolour<W>(branching: Bits, classes: i32): void {
  const width = widthOf<W>(words);
  const movable = untried;
  assign<W>(movable, strangers.from((classes - 1) * width), words);
  for (let c = classes - 2; c >= 0; c--) {
    const colour = colours.from(c * width);
    for (let w = 0; w < width; w++) {
      for (let bits = colour[w] & movable[w]; bits != 0; bits &= bits - 1) {
        makeRoom<W>(lowest(bits, w), c, classes, branching);
      }
    }
    unite<W>(movable, movable, strangers.from(c * width), words);
  }
}

/** Leaves in `branching` vertices of which every clique of `need` candidates holds one. False if there are none. */
function partition<W>(candidates: Bits, branching: Bits, need: i32): bool {
  const width = widthOf<W>(words);
  const classes = need - 1;
  assign<W>(branching, candidates, words);
  for (let c = 0; c < classes; c++) {
    if (!takeColour<W>(matrix, branching, colours.from(c * width), strangers.from(c * width), words)) return false;
    unused[c] = c;
  }
  unusedCount = classes;
  if (classes < 2) return true;
  if (isEmpty<W>(branching, words)) return false;
  if (classes >= LEAST_CLASSES_TO_RECOLOUR) recolour<W>(branching, classes);
  absorb<W>(branching);
  return true;
}

function expand<W>(candidates: Bits, need: i32): bool {
  const width = widthOf<W>(words);
  const branching = candidates.from(width);
  const entered = nodes;
  if (!spend(1) || !partition<W>(candidates, branching, need)) return false;
  const pruned = candidates;
  const child = branching.from(width);
  for (let w = 0; w < width; w++) pruned[w] &= ~branching[w];
  for (let w = 0; w < width; w++) {
    for (let bits = branching[w]; bits != 0; bits &= bits - 1) {
      const v = lowest(bits, w);
      intersect<W>(child, pruned, rowOf<W>(v), words);
      if (need == 1 || (count<W>(child, words) >= need - 1 && expand<W>(child, need - 1))) {
        chosen[need - 1] = v;
        return true;
      }
      pruned[w] |= bit(v);
      if (suspends(entered)) suspendedNeed = need;
      if (!exhausted()) continue;
      chosen[need - 1] = v;
      return false;
    }
  }
  return false;
}

/** Looks for a clique of `need` ≥ 1 of the `candidates`. `rowWords` comes from `paddedWords`. */
export function searchMatrix(rows: Bits, rowWords: i32, candidates: Bits, need: i32): bool {
  matrix = rows;
  words = rowWords;
  for (let w = 0; w < words; w++) stack[w] = candidates[w];
  if (words == 1) return expand<OneWord>(stack, need);
  if (words == 2) return expand<TwoWords>(stack, need);
  if (words == 4) return expand<FourWords>(stack, need);
  return expand<EvenWords>(stack, need);
}
