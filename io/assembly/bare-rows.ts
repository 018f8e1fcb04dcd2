import { set, Words } from "./words";

// The commonest row by far: two numbers of up to nine digits with one separator, and nothing else.

const TAB: u32 = 9;
const LINE_FEED: u32 = 10;
const RETURN: u32 = 13;
const SPACE: u32 = 32;
const ZERO: u32 = 48;
const EACH_BYTE: u64 = 0x0101010101010101;

/** Where the first row that the last scan did not take starts. */
export let stoppedAt: usize = 0;

function byteAt(address: usize): u32 {
  return load<u8>(address);
}

/** Eight bytes, in which each digit has become its value. */
function valuesAt(address: usize): u64 {
  return load<u64>(address) ^ (EACH_BYTE * ZERO);
}

/** How many digits start at the address, up to nine. 0 if they have a leading zero. */
function countDigits(address: usize): u32 {
  const values = valuesAt(address);
  // A carry can only spoil the bytes after the first that is no digit.
  let count = <u32>ctz(((values + EACH_BYTE * 0x76) | values) & (EACH_BYTE * 0x80)) >> 3;
  if (count == 8 && byteAt(address + 8) - ZERO <= 9) count++;
  return <u8>values == 0 && count > 1 ? 0 : count;
}

/** Joins neighbouring digits, then pairs, then fours, in three multiplications. */
function numberAt(address: usize, digits: u32): u32 {
  let values = valuesAt(address) << (<u64>(8 * (8 - min(digits, 8))));
  values = (values * 10 + (values >> 8)) & 0x00ff00ff00ff00ff;
  values = (values * 100 + (values >> 16)) & 0x0000ffff0000ffff;
  const number = <u32>values * 10000 + <u32>(values >> 32);
  return digits > 8 ? 10 * number + byteAt(address + 8) - ZERO : number;
}

/**
 * Takes up to `most` rows from `start` on, stops before any that is not bare or has a number out of range, and returns
 * how many it took. Unless `tag` is 0, each must start with that byte and a space. The text must be followed by a zero byte, and by eight more that can be read.
 */
export function scanBareRows(
  start: usize,
  tag: u32,
  separator: u32,
  lowest: i32,
  highest: i32,
  pairs: Words,
  most: u32,
): u32 {
  const otherSeparator = separator == SPACE ? TAB : separator;
  const skipped: usize = tag == 0 ? 0 : 2;
  let row = start;
  let rows: u32 = 0;
  for (; rows < most; rows++) {
    if (tag != 0 && (byteAt(row) != tag || byteAt(row + 1) != SPACE)) break;
    const first = row + skipped;
    const firstDigits = countDigits(first);
    const between = byteAt(first + firstDigits);
    if (firstDigits == 0 || (between != separator && between != otherSeparator)) break;
    const second = first + firstDigits + 1;
    const secondDigits = countDigits(second);
    const end = second + secondDigits;
    const last = byteAt(end);
    if (secondDigits == 0 || (last != LINE_FEED && last != RETURN)) break;
    const u = <i32>numberAt(first, firstDigits);
    const v = <i32>numberAt(second, secondDigits);
    if (u < lowest || u > highest || v < lowest || v > highest) break;
    set(pairs, 2 * rows, u);
    set(pairs, 2 * rows + 1, v);
    row = end + (last == RETURN && byteAt(end + 1) == LINE_FEED ? 2 : 1);
  }
  stoppedAt = row;
  return rows;
}
