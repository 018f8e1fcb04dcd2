import { AnyWords, Bits, bit, contains, countCommon, erase, fill, lowest, wordsFor } from "./bits";
import { degeneracy, innerDegree, neighboursOf, vertices } from "./graph";
import { Span, span, unset } from "./memory";

// Builds the bit matrix of the edges among a root's inner neighbours, its members. Each edge is read from its
// outer end, which gives the part below the diagonal.

/** Up to this row, that part fits one vector. */
const LAST_NARROW_ROW = 128;
/** With fewer rows, a square of 64 by 64 is mirrored sooner bit by bit than as a whole. */
const LEAST_ROWS_TO_TRANSPOSE = 20;
/** The lists of fewer vertices mostly stay in the cache. */
const FIRST_COLD_ROOT = 1 << 14;

/** The last matrix built. */
export let built: Bits = unset<u64>();

/** One more than a vertex's place among the members; 0 for all others. */
let place: Span<u16> = unset<u16>();
/** For each value of `place` that a narrow row can meet, a vector with that place's bit alone. */
let singles: Bits = unset<u64>();
let flags: Span<u8> = unset<u8>();
let square: Bits = unset<u64>();
let viable: Bits = unset<u64>();
/** Keeps the compiler from dropping the reads of `touchLists`. */
let touched: Span<i32> = unset<i32>();

export function allocateMatrix(): void {
  const words = wordsFor(degeneracy);
  built = span<u64>(degeneracy * words);
  place = span<u16>(vertices);
  singles = span<u64>(2 * (LAST_NARROW_ROW + 1));
  for (let i = 0; i < LAST_NARROW_ROW; i++) singles[2 * (i + 1) + (i >> 6)] = bit(i);
  flags = span<u8>(64 * words + 1);
  square = span<u64>(64);
  viable = span<u64>(words);
  touched = span<i32>(1);
}

function single(table: Bits, placed: u16): v128 {
  return v128.load(table.at(2 * <i32>placed));
}

/** Its loop writes nothing to memory, and so runs well ahead of the wide row's. */
function fillNarrowRow(target: Bits, row: i32, v: i32): void {
  const places = place;
  const table = singles;
  let inner = neighboursOf(v);
  let left = innerDegree[v];
  let bits = i64x2.splat(0);
  for (; left >= 4; left -= 4) {
    const first = v128.or(single(table, places[inner[0]]), single(table, places[inner[1]]));
    const second = v128.or(single(table, places[inner[2]]), single(table, places[inner[3]]));
    bits = v128.or(bits, v128.or(first, second));
    inner = inner.from(4);
  }
  while (left > 0) bits = v128.or(bits, single(table, places[inner[--left]]));
  target[0] |= i64x2.extract_lane(bits, 0);
  if (row > 64) target[1] |= i64x2.extract_lane(bits, 1);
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

function fillWideRow(target: Bits, row: i32, v: i32): void {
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
  for (let w = 0; w <= row >> 6; w++) target[w] |= takeFlags(w);
}

/** Adds to a row the members that are inner neighbours of v. */
function fillRow(words: i32, row: i32, v: i32): void {
  if (row <= LAST_NARROW_ROW) fillNarrowRow(built.from(row * words), row, v);
  else fillWideRow(built.from(row * words), row, v);
}

/** Copies the part of a row below the diagonal to its column. */
function mirrorRow(words: i32, row: i32): void {
  const column = built.from(row >> 6);
  for (let w = 0; w <= row >> 6; w++) {
    const below = w < row >> 6 ? ~(<u64>0) : bit(row) - 1;
    for (let bits = built[row * words + w] & below; bits != 0; bits &= bits - 1) {
      column[lowest(bits, w) * words] |= bit(row);
    }
  }
}

/** Swaps the off-diagonal quarters of each square of side 2 × `half`. `low` has the columns of their left halves. */
function swapQuarters(half: i32, low: u64): void {
  const rows = square;
  const mask = i64x2.splat(low);
  for (let i = 0; i < 64; i = (i + half + 2) & ~half) {
    const upper = v128.load(rows.at(i));
    const lower = v128.load(rows.at(i + half));
    const change = v128.and(v128.xor(i64x2.shr_u(upper, half), lower), mask);
    v128.store(rows.at(i), v128.xor(upper, i64x2.shl(change, half)));
    v128.store(rows.at(i + half), v128.xor(lower, change));
  }
}

/** Copies a square of 64 by 64, of which `height` rows exist, to the other side of the diagonal. */
function mirrorSquare(words: i32, down: i32, across: i32, height: i32): void {
  const rows = square;
  const source = built.from((down << 6) * words + across);
  for (let i = 0; i < 64; i += 2) {
    const upper = i < height ? source[i * words] : 0;
    const lower = i + 1 < height ? source[(i + 1) * words] : 0;
    const change = ((upper >> 1) ^ lower) & 0x5555555555555555;
    rows[i] = upper ^ (change << 1);
    rows[i + 1] = lower ^ change;
  }
  swapQuarters(2, 0x3333333333333333);
  swapQuarters(4, 0x0f0f0f0f0f0f0f0f);
  swapQuarters(8, 0x00ff00ff00ff00ff);
  swapQuarters(16, 0x0000ffff0000ffff);
  swapQuarters(32, 0x00000000ffffffff);
  const target = built.from((across << 6) * words + down);
  for (let i = 0; i < (across < down ? 64 : height); i++) target[i * words] |= rows[i];
}

function buildWhole(members: Span<i32>, size: i32, words: i32): void {
  for (let row = 1; row < size; row++) fillRow(words, row, members[row]);
  for (let down = 0; down < words; down++) {
    const height = min(64, size - (down << 6));
    if (height < LEAST_ROWS_TO_TRANSPOSE) for (let row = down << 6; row < size; row++) mirrorRow(words, row);
    else for (let across = 0; across <= down; across++) mirrorSquare(words, down, across, height);
  }
}

/** Works from the outermost member inwards, and sets aside those with too few neighbours for a clique of `need`. */
function buildWhileViable(members: Span<i32>, size: i32, words: i32, need: i32): bool {
  fill(viable, size, words);
  let left = size;
  for (let row = size - 1; row >= 0; row--) {
    fillRow(words, row, members[row]);
    if (countCommon<AnyWords>(viable, built.from(row * words), words) >= need - 1) {
      mirrorRow(words, row);
    } else {
      erase(viable, row);
      if (--left < need) return false;
    }
  }
  for (let row = 1; row < size; row++) if (!contains(viable, row)) mirrorRow(words, row);
  return true;
}

/** Brings the members' lists into the cache, many at once. Filling the rows would wait for one after another. */
function touchLists(members: Span<i32>, size: i32): void {
  let sum = 0;
  for (let i = 1; i < size; i++) {
    const inner = neighboursOf(members[i]);
    const count = innerDegree[members[i]];
    sum |= inner[0] | inner[count >> 1] | inner[count];
  }
  touched[0] = sum;
}

/** Leaves the matrix in `built`. It may give up, and return false, if no `need` members are a clique. */
export function buildMatrix(root: i32, need: i32): bool {
  const size = innerDegree[root];
  const members = neighboursOf(root);
  const words = wordsFor(size);
  for (let i = 0; i < size; i++) place[members[i]] = <u16>(i + 1);
  if (root >= FIRST_COLD_ROOT) touchLists(members, size);
  built.zero(size * words);
  if (need == 0) buildWhole(members, size, words);
  const whole = need == 0 || buildWhileViable(members, size, words, need);
  for (let i = 0; i < size; i++) place[members[i]] = 0;
  return whole;
}
