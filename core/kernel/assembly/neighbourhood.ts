import { AnyWords, Bits, fill, takeColour, wordsFor } from "./bits";
import { degeneracy, innerDegree, vertices } from "./graph";
import { shouldStop } from "./host";
import { buildMatrix, built } from "./matrix";
import { Span, span, unset } from "./memory";

// The bit matrix of the edges among a root's inner neighbours. It does not depend on the policy or the
// level, and building it costs more than most searches in it, so it is kept while there is room.

const CACHE_WORDS = 1 << 27;
const BLOCK_WORDS = 1 << 17;
const ROWS_BETWEEN_CHECKS = 256;

/** No clique whose outermost vertex is this root is larger; 0 until the root has been looked at. */
export let ceiling: Span<i32> = unset<i32>();

let cached: Span<usize> = unset<usize>();
let cachedWords = 0;
let block: Bits = unset<u64>();
let blockLeft = 0;
let manyLevels: bool = false;
let scratch: Bits = unset<u64>();

export function allocateNeighbourhoods(): void {
  const words = wordsFor(degeneracy);
  ceiling = span<i32>(vertices);
  cached = span<usize>(vertices);
  scratch = span<u64>(3 * words);
}

/** Says whether the roots that are searched from now on will be searched at other levels too. */
export function expectManyLevels(expected: bool): void {
  manyLevels = expected;
}

/** Moves the matrix that was just built to the cache, if there is room. */
function keep(root: i32, length: i32): Bits {
  if (cachedWords + length > CACHE_WORDS) return built;
  if (length > blockLeft) {
    blockLeft = max(length, BLOCK_WORDS);
    block = span<u64>(blockLeft);
  }
  const matrix = block;
  matrix.copy(built, length);
  block = block.from(length);
  blockLeft -= length;
  cachedWords += length;
  cached[root] = matrix.at(0);
  return matrix;
}

/** The number of colours that a greedy colouring of `set` takes, counted no further than `limit`. */
export function countColours(matrix: Bits, set: Bits, words: i32, limit: i32): i32 {
  for (let w = 0; w < words; w++) scratch[w] = set[w];
  let colours = 0;
  while (
    colours < limit &&
    takeColour<AnyWords>(matrix, scratch, scratch.from(words), scratch.from(2 * words), words)
  ) {
    colours++;
  }
  return colours;
}

/**
 * Valid until the next call. Rows are `wordsFor(innerDegree[root])` words long.
 * There may be no matrix if `ceiling[root]` is then at most `level`.
 */
export function matrixOf(root: i32, level: i32): Bits {
  if (cached[root] != 0) return changetype<Bits>(cached[root]);
  const size = innerDegree[root];
  const words = wordsFor(size);
  // Giving up early pays only if the root is not asked about again, at a lower level.
  if (!buildMatrix(root, manyLevels || ceiling[root] != 0 ? 0 : level)) {
    ceiling[root] = level;
    return built;
  }
  fill(scratch, size, words);
  const bound = 1 + countColours(built, scratch, words, size);
  ceiling[root] = ceiling[root] == 0 ? bound : min(bound, ceiling[root]);
  return keep(root, size * words);
}

/** Builds the matrices of the roots from `first` up to `end` ahead of their search. False if stopped or out of room. */
export function prepareRoots(first: i32, end: i32): bool {
  for (let root = first, rows = 0; root < end; root++) {
    if (innerDegree[root] == 0) continue;
    matrixOf(root, 0);
    if (cached[root] == 0) return false;
    rows += innerDegree[root];
    if (rows < ROWS_BETWEEN_CHECKS) continue;
    if (shouldStop()) return false;
    rows = 0;
  }
  return !shouldStop();
}
