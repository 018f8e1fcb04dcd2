import { exhausted, spend } from "./allowance";
import {
  AnyWords,
  assign,
  Bits,
  bit,
  highest,
  intersect,
  isEmpty,
  lowest,
  OneWord,
  subtract,
  widthOf,
  wordsFor,
} from "./bits";
import { degeneracy } from "./graph";
import { chosen } from "./imcq";
import { Span, span, unset } from "./memory";

// The search for a heavy clique in one bit matrix, which cuts off fractional points.

/** A later clique replaces the best one only if it is this much heavier. */
const WORTHWHILE: f32 = 0.05;

/** The weight of each vertex of the matrix, set by the caller. */
export let weight: Span<f32> = unset<f32>();

let matrix: Bits = unset<u64>();
let words = 0;
let stack: Bits = unset<u64>();
let open: Bits = unset<u64>();
let path: Span<i32> = unset<i32>();
let toBeat: f32 = 0;
let bestSize = 0;

export function allocateWeighted(): void {
  const width = wordsFor(degeneracy);
  weight = span<f32>(degeneracy);
  stack = span<u64>(2 * (degeneracy + 2) * width);
  open = span<u64>(width);
  path = span<i32>(degeneracy + 1);
}

/**
 * Takes colour classes out of `branching` while their heaviest vertices sum to at most `room`.
 * Outer vertices go first: they are mostly whole, which leaves the light hubs to share classes.
 */
function prune<W>(branching: Bits, room: f32): void {
  const width = widthOf<W>(words);
  for (let left = room; ; ) {
    let heaviest: f32 = 0;
    assign<W>(open, branching, words);
    for (let w = width - 1; w >= 0; w--) {
      while (open[w] != 0) {
        const v = highest(open[w], w);
        open[w] &= ~bit(v);
        if (weight[v] > left) continue;
        heaviest = weight[v] > heaviest ? weight[v] : heaviest;
        branching[w] &= ~bit(v);
        subtract<W>(open, open, matrix.from(v * width), words);
      }
    }
    if (heaviest == 0) return;
    left -= heaviest;
  }
}

function expand<W>(candidates: Bits, depth: i32, sum: f32): void {
  const width = widthOf<W>(words);
  const branching = candidates.from(width);
  const child = branching.from(width);
  if (sum > toBeat) {
    chosen.copy(path, depth);
    bestSize = depth;
    toBeat = sum + WORTHWHILE;
  }
  if (!spend(1)) return;
  assign<W>(branching, candidates, words);
  prune<W>(branching, toBeat - sum);
  for (let w = 0; w < width; w++) {
    for (let bits = branching[w]; bits != 0 && !exhausted(); bits &= bits - 1) {
      const v = lowest(bits, w);
      candidates[w] &= ~bit(v);
      intersect<W>(child, candidates, matrix.from(v * width), words);
      path[depth] = v;
      expand<W>(child, depth + 1, sum + weight[v]);
    }
  }
}

/** Leaves in `chosen` a clique of candidates that weighs more than `floor`, and returns its size, or −1. */
export function findHeavyClique(rows: Bits, rowWords: i32, candidates: Bits, floor: f32): i32 {
  matrix = rows;
  words = rowWords;
  toBeat = floor;
  bestSize = -1;
  for (let w = 0; w < words; w++) stack[w] = candidates[w];
  if (words == 1) expand<OneWord>(stack, 0, 0);
  else expand<AnyWords>(stack, 0, 0);
  return bestSize;
}

/** False if a colouring shows that no clique of the candidates weighs more than `room`. */
export function mayOutweigh(rows: Bits, rowWords: i32, candidates: Bits, room: f32): bool {
  matrix = rows;
  words = rowWords;
  assign<AnyWords>(stack, candidates, words);
  if (words == 1) prune<OneWord>(stack, room);
  else prune<AnyWords>(stack, room);
  return !isEmpty<AnyWords>(stack, words);
}
