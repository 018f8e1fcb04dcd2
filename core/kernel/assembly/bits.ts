import { Span } from "./memory";

/**
 * Bitsets of 64-bit words. Each operation takes a width W, for which it is compiled anew:
 * `u8`, `u16` and `u32` stand for 1, 2 and 4 words; `u64` for the even number given at run time;
 * `v128` for any number given at run time.
 */
export type Bits = Span<u64>;
export type OneWord = u8;
export type TwoWords = u16;
export type FourWords = u32;
export type EvenWords = u64;
export type AnyWords = v128;

export function wordsFor(bits: i32): i32 {
  return (bits + 63) >> 6;
}

/** The number of words, as a constant where W fixes it. */
export function widthOf<W>(words: i32): i32 {
  return sizeof<W>() <= 4 ? <i32>sizeof<W>() : words;
}

export function bit(index: i32): u64 {
  return (<u64>1) << (<u64>index);
}

export function insert(set: Bits, index: i32): void {
  set[index >> 6] |= bit(index);
}

export function erase(set: Bits, index: i32): void {
  set[index >> 6] &= ~bit(index);
}

export function contains(set: Bits, index: i32): bool {
  return (set[index >> 6] & bit(index)) != 0;
}

/** The lowest member of a word that is the `word`th of its set. */
export function lowest(bits: u64, word: i32): i32 {
  return (word << 6) + <i32>ctz(bits);
}

export function highest(bits: u64, word: i32): i32 {
  return (word << 6) + 63 - <i32>clz(bits);
}

function pair(set: Bits, word: i32): v128 {
  return v128.load(set.at(word));
}

export function intersect<W>(target: Bits, a: Bits, b: Bits, words: i32): void {
  if (sizeof<W>() == sizeof<OneWord>()) {
    target[0] = a[0] & b[0];
  } else if (sizeof<W>() <= sizeof<FourWords>()) {
    v128.store(target.at(0), v128.and(pair(a, 0), pair(b, 0)));
    if (sizeof<W>() == sizeof<FourWords>()) v128.store(target.at(2), v128.and(pair(a, 2), pair(b, 2)));
  } else if (sizeof<W>() == sizeof<EvenWords>()) {
    for (let w = 0; w < words; w += 2) v128.store(target.at(w), v128.and(pair(a, w), pair(b, w)));
  } else {
    for (let w = 0; w < words; w++) target[w] = a[w] & b[w];
  }
}

export function subtract<W>(target: Bits, a: Bits, b: Bits, words: i32): void {
  if (sizeof<W>() == sizeof<OneWord>()) {
    target[0] = a[0] & ~b[0];
  } else if (sizeof<W>() <= sizeof<FourWords>()) {
    v128.store(target.at(0), v128.andnot(pair(a, 0), pair(b, 0)));
    if (sizeof<W>() == sizeof<FourWords>()) v128.store(target.at(2), v128.andnot(pair(a, 2), pair(b, 2)));
  } else if (sizeof<W>() == sizeof<EvenWords>()) {
    for (let w = 0; w < words; w += 2) v128.store(target.at(w), v128.andnot(pair(a, w), pair(b, w)));
  } else {
    for (let w = 0; w < words; w++) target[w] = a[w] & ~b[w];
  }
}

export function assign<W>(target: Bits, source: Bits, words: i32): void {
  intersect<W>(target, source, source, words);
}

export function countCommon<W>(a: Bits, b: Bits, words: i32): i32 {
  let count = popcnt(a[0] & b[0]);
  if (sizeof<W>() > sizeof<FourWords>()) {
    for (let w = 1; w < words; w++) count += popcnt(a[w] & b[w]);
  } else {
    if (sizeof<W>() >= sizeof<TwoWords>()) count += popcnt(a[1] & b[1]);
    if (sizeof<W>() == sizeof<FourWords>()) count += popcnt(a[2] & b[2]) + popcnt(a[3] & b[3]);
  }
  return <i32>count;
}

export function count<W>(set: Bits, words: i32): i32 {
  return countCommon<W>(set, set, words);
}

export function isEmpty<W>(set: Bits, words: i32): bool {
  let any = set[0];
  for (let w = 1; w < widthOf<W>(words); w++) any |= set[w];
  return any == 0;
}

/** All ones for an empty word. Which word holds the next member is a branch that no processor could predict. */
function ifEmpty(word: u64): u64 {
  return -(<u64>(word == 0));
}

function lowestOfFour(a: u64, b: u64, c: u64, d: u64): i32 {
  return <i32>(ctz(a) + (ctz(b) & ifEmpty(a)) + (ctz(c) & ifEmpty(a | b)) + (ctz(d) & ifEmpty(a | b | c)));
}

/** The lowest member of both sets, or −1. */
export function firstCommon<W>(a: Bits, b: Bits, words: i32): i32 {
  if (sizeof<W>() == sizeof<FourWords>()) {
    const first = lowestOfFour(a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]);
    return first | -(first >> 8);
  }
  for (let w = 0; w < widthOf<W>(words); w++) {
    const bits = a[w] & b[w];
    if (bits != 0) return lowest(bits, w);
  }
  return -1;
}

/** Makes `set` hold 0 to `size` − 1. */
export function fill(set: Bits, size: i32, words: i32): void {
  for (let w = 0; w < words; w++) {
    const left = size - (w << 6);
    set[w] = left >= 64 ? ~(<u64>0) : left > 0 ? bit(left) - 1 : 0;
  }
}

export function unite<W>(target: Bits, a: Bits, b: Bits, words: i32): void {
  for (let w = 0; w < widthOf<W>(words); w++) target[w] = a[w] | b[w];
}

/** Makes `set` hold every number that its words have room for. */
export function flood<W>(set: Bits, words: i32): void {
  if (sizeof<W>() == sizeof<OneWord>() || sizeof<W>() == sizeof<AnyWords>()) {
    for (let w = 0; w < widthOf<W>(words); w++) set[w] = ~(<u64>0);
  } else {
    for (let w = 0; w < widthOf<W>(words); w += 2) v128.store(set.at(w), i64x2.splat(-1));
  }
}

function takeColourOfFour(matrix: Bits, uncoloured: Bits, colour: Bits, strangers: Bits): bool {
  let a = uncoloured[0];
  let b = uncoloured[1];
  let c = uncoloured[2];
  let d = uncoloured[3];
  if ((a | b | c | d) == 0) return false;
  let low = i64x2.splat(-1);
  let high = low;
  do {
    const row = matrix.from(4 * lowestOfFour(a, b, c, d));
    d &= (d + ifEmpty(a | b | c)) & ~row[3];
    c &= (c + ifEmpty(a | b)) & ~row[2];
    b &= (b + ifEmpty(a)) & ~row[1];
    a &= (a - 1) & ~row[0];
    low = v128.andnot(low, pair(row, 0));
    high = v128.andnot(high, pair(row, 2));
  } while ((a | b | c | d) != 0);
  v128.store(strangers.at(0), low);
  v128.store(strangers.at(2), high);
  intersect<FourWords>(colour, uncoloured, strangers, 4);
  subtract<FourWords>(uncoloured, uncoloured, strangers, 4);
  return true;
}

/**
 * Moves a greedy independent set from `uncoloured` to `colour`, lowest vertices first.
 * `strangers` gets all the vertices that have no neighbour in it.
 */
export function takeColour<W>(matrix: Bits, uncoloured: Bits, colour: Bits, strangers: Bits, words: i32): bool {
  if (sizeof<W>() == sizeof<FourWords>()) return takeColourOfFour(matrix, uncoloured, colour, strangers);
  const width = widthOf<W>(words);
  let any: u64 = 0;
  let neighbours: u64 = 0;
  if (width > 1) flood<W>(strangers, words);
  for (let w = 0; w < width; w++) {
    let taken: u64 = 0;
    let bits = width > 1 ? strangers[w] & uncoloured[w] : uncoloured[0];
    while (bits != 0) {
      const row = matrix.from(lowest(bits, w) * width);
      taken |= bits & -bits;
      bits = bits & (bits - 1) & ~row[w];
      if (width > 1) subtract<W>(strangers, strangers, row, words);
      else neighbours |= row[0];
    }
    colour[w] = taken;
    uncoloured[w] &= ~taken;
    any |= taken;
  }
  if (width == 1) strangers[0] = ~neighbours;
  return any != 0;
}
