import { AnyWords, Bits, bit, contains, countCommon, erase, fill, lowest, takeColour, wordsFor } from "./bits";
import { degeneracy, innerDegree, neighboursOf, vertices } from "./graph";
import { Span, span, unset } from "./memory";

// The bit matrix of the edges among a root's inner neighbours. It does not depend on the policy or the
// level, and building it costs more than most searches in it, so it is kept while there is room.

const CACHE_WORDS = 1 << 27;
const BLOCK_WORDS = 1 << 17;

/** No clique whose outermost vertex is this root is larger; 0 until the root has been looked at. */
export let ceiling: Span<i32> = unset<i32>();

let cached: Span<usize> = unset<usize>();
let cachedWords = 0;
let block: Bits = unset<u64>();
let blockLeft = 0;
let spare: Bits = unset<u64>();
/** One more than a vertex's place among the root's inner neighbours; 0 for all others. */
let place: Span<u16> = unset<u16>();
let flags: Span<u8> = unset<u8>();
let scratch: Bits = unset<u64>();

export function allocateNeighbourhoods(): void {
  const words = wordsFor(degeneracy);
  ceiling = span<i32>(vertices);
  cached = span<usize>(vertices);
  place = span<u16>(vertices);
  flags = span<u8>(64 * words + 1);
  spare = span<u64>(degeneracy * words);
  scratch = span<u64>(3 * words);
}

/** Moves the matrix from `spare` to the cache, if there is room. */
function keep(root: i32, length: i32): Bits {
  if (cachedWords + length > CACHE_WORDS) return spare;
  if (length > blockLeft) {
    blockLeft = max(length, BLOCK_WORDS);
    block = span<u64>(blockLeft);
  }
  const matrix = block;
  matrix.copy(spare, length);
  block = block.from(length);
  blockLeft -= length;
  cachedWords += length;
  cached[root] = matrix.at(0);
  return matrix;
}

/** Packs 64 byte flags into a word, and clears them. */
function takeFlags(word: i32): u64 {
  let bits: u64 = 0;
  for (let part = 0; part < 64; part += 16) {
    const address = flags.at(1 + (word << 6) + part);
    bits |= (<u64>i8x16.bitmask(v128.load(address))) << (<u64>part);
    v128.store(address, i8x16.splat(0));
  }
  return bits;
}

/** Adds to a row the members that are inner neighbours of v. */
function fillRow(words: i32, row: i32, v: i32): void {
  const places = place;
  const hits = flags;
  let inner = neighboursOf(v);
  let left = innerDegree[v];
  // Strangers all land on flag 0, which spares a branch that no processor could predict.
  for (; left >= 4; left -= 4) {
    hits[places[inner[0]]] = 0xff;
    hits[places[inner[1]]] = 0xff;
    hits[places[inner[2]]] = 0xff;
    hits[places[inner[3]]] = 0xff;
    inner = inner.from(4);
  }
  while (left > 0) hits[places[inner[--left]]] = 0xff;
  for (let w = 0; w <= row >> 6; w++) spare[row * words + w] |= takeFlags(w);
}

/** Copies the part of a row below the diagonal to its column. */
function mirrorRow(words: i32, row: i32): void {
  const column = spare.from(row >> 6);
  for (let w = 0; w <= row >> 6; w++) {
    const below = w < row >> 6 ? ~(<u64>0) : bit(row) - 1;
    for (let bits = spare[row * words + w] & below; bits != 0; bits &= bits - 1) {
      column[lowest(bits, w) * words] |= bit(row);
    }
  }
}

/**
 * Builds the matrix in `spare` from the outermost member inwards, setting aside members with too few
 * neighbours for a clique of `need`. Gives up when fewer than `need` are left, which is early for most roots.
 */
function build(members: Span<i32>, size: i32, need: i32): bool {
  const words = wordsFor(size);
  const viable = scratch;
  spare.zero(size * words);
  fill(viable, size, words);
  let left = size;
  for (let row = size - 1; row >= 0; row--) {
    fillRow(words, row, members[row]);
    if (countCommon<AnyWords>(viable, spare.from(row * words), words) >= need - 1) {
      mirrorRow(words, row);
    } else {
      erase(viable, row);
      if (--left < need) return false;
    }
  }
  for (let row = 1; row < size; row++) if (!contains(viable, row)) mirrorRow(words, row);
  return true;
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
  const members = neighboursOf(root);
  const words = wordsFor(size);
  for (let i = 0; i < size; i++) place[members[i]] = <u16>(i + 1);
  // A root that is asked about again will be asked about at many levels, so it is built in full.
  const built = build(members, size, ceiling[root] == 0 ? level : 0);
  for (let i = 0; i < size; i++) place[members[i]] = 0;
  if (!built) {
    ceiling[root] = level;
    return spare;
  }
  fill(scratch, size, words);
  const bound = 1 + countColours(spare, scratch, words, size);
  ceiling[root] = ceiling[root] == 0 ? bound : min(bound, ceiling[root]);
  return keep(root, size * words);
}
