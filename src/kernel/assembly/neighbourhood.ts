import { AnyWords, Bits, bit, fill, lowest, takeColour, wordsFor } from "./bits";
import { degeneracy, innerDegree, neighboursOf, vertices } from "./graph";
import { Span, span, unset } from "./memory";

// The bit matrix of the edges among a root's inner neighbours. It does not depend on the policy or the
// level, and building it costs more than most searches in it, so it is kept while there is room.

const CACHE_WORDS = 1 << 27;
const BLOCK_WORDS = 1 << 17;

/** No clique whose outermost vertex is this root is larger; 0 until the root's matrix has been built. */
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

function roomFor(root: i32, length: i32): Bits {
  if (cachedWords + length > CACHE_WORDS) {
    spare.zero(length);
    return spare;
  }
  if (length > blockLeft) {
    blockLeft = max(length, BLOCK_WORDS);
    block = span<u64>(blockLeft);
  }
  const matrix = block;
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

function fillRow(matrix: Bits, words: i32, row: i32, v: i32): void {
  const inner = neighboursOf(v);
  const size = innerDegree[v];
  const places = place;
  const hits = flags;
  // Strangers all land on flag 0, which spares a branch that no processor could predict.
  for (let j = 0; j < size; j++) hits[places[inner[j]]] = 0xff;
  const column = matrix.from(row >> 6);
  for (let w = 0; w <= row >> 6; w++) {
    let bits = takeFlags(w);
    matrix[row * words + w] = bits;
    for (; bits != 0; bits &= bits - 1) column[lowest(bits, w) * words] |= bit(row);
  }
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

/** Valid until the next call. Rows are `wordsFor(innerDegree[root])` words long. */
export function matrixOf(root: i32): Bits {
  if (cached[root] != 0) return changetype<Bits>(cached[root]);
  const size = innerDegree[root];
  const members = neighboursOf(root);
  const words = wordsFor(size);
  const matrix = roomFor(root, size * words);
  for (let i = 0; i < size; i++) place[members[i]] = <u16>(i + 1);
  for (let i = 1; i < size; i++) fillRow(matrix, words, i, members[i]);
  for (let i = 0; i < size; i++) place[members[i]] = 0;
  fill(scratch, size, words);
  ceiling[root] = 1 + countColours(matrix, scratch, words, size);
  return matrix;
}
