import { Labels, numberOfLabel } from "../../core/graph/labels.js";
import { NumberMap } from "./number-map.js";
import type { TextTable } from "./text-table.js";
import type { Workbench } from "./workbench.js";

/** The numeric labels `first` to `first + count − 1`. */
export interface NumberRange {
  readonly first: number;
  readonly count: number;
}

/** An array indexed by id is used while it is no larger than the edges themselves, or than `small`. */
const TABLE = { small: 2 ** 20, most: 2 ** 29 };
const BLOCK = 2 ** 14;
const LONGEST_NUMBER = 10;

/** Copies each part of the chunks in turn to the start of `block`, and yields it. */
function* throughBlock(chunks: readonly Int32Array[], block: Int32Array): Generator<Int32Array> {
  for (const chunk of chunks) {
    for (let from = 0; from < chunk.length; from += block.length) {
      const part = chunk.subarray(from, from + block.length);
      block.set(part);
      yield part;
    }
  }
}

function rankDense(
  bench: Workbench,
  chunks: readonly Int32Array[],
  declared: NumberRange,
  { highest, hasZero }: { highest: number; hasZero: boolean },
): Uint32Array {
  const { loops } = bench;
  const { block, table } = bench.layOut({ block: [Int32Array, BLOCK], table: [Int32Array, highest + 1] });
  const [ids, ranks] = [block.byteOffset, table.byteOffset];
  table.fill(0).fill(1, declared.first, declared.first + declared.count);
  // A header that declares 1 to n has said which ids occur, provided that none is 0 or above n.
  const isCovered = declared.first <= 1 && declared.first + declared.count > highest;
  if (!isCovered) for (const { length } of throughBlock(chunks, block)) loops.markIds(ids, length, ranks);
  else if (hasZero) table[0] = 1;

  const lists: Int32Array[] = [];
  let count = 0;
  for (let from = 0; from <= highest; from += BLOCK) {
    const found = loops.rankMarked(ranks, from, Math.min(from + BLOCK, highest + 1), count, ids);
    lists.push(block.slice(0, found));
    count += found;
  }
  const numbers = new Uint32Array(count);
  for (let i = 0, at = 0; i < lists.length; at += lists[i++].length) numbers.set(lists[i], at);

  if (count === highest + 1) return numbers;
  // A subtraction can then stand in for a cache miss.
  const consecutive = count === highest + 1 - numbers[0];
  for (const part of throughBlock(chunks, block)) {
    if (consecutive) loops.lowerIds(ids, part.length, numbers[0]);
    else loops.lookUpIds(ids, part.length, ranks);
    part.set(block.subarray(0, part.length));
  }
  return numbers;
}

function rankSparse(chunks: readonly Int32Array[], declared: NumberRange): Uint32Array {
  const map = new NumberMap();
  for (let i = 0; i < declared.count; i++) map.set(declared.first + i, 0);
  for (const chunk of chunks) {
    for (let i = 0; i < chunk.length; i++) if (chunk[i] >= 0) map.set(chunk[i], 0);
  }
  const numbers = map.sortedKeys();
  for (let i = 0; i < numbers.length; i++) map.set(numbers[i], i);
  for (const chunk of chunks) {
    for (let i = 0; i < chunk.length; i++) if (chunk[i] >= 0) chunk[i] = map.get(chunk[i]);
  }
  return numbers;
}

/** Returns the labels below 2^31 that occur, ascending, and replaces each of them by its position. */
function rankNumbers(bench: Workbench, chunks: readonly Int32Array[], declared: NumberRange): Uint32Array {
  const { block } = bench.layOut({ block: [Int32Array, BLOCK] });
  let highest = declared.first + declared.count - 1;
  let mentions = declared.count;
  let hasZero = false;
  for (const { length } of throughBlock(chunks, block)) {
    highest = Math.max(highest, bench.loops.highestId(block.byteOffset, length));
    hasZero ||= bench.loops.zeros.value > 0;
    mentions += length;
  }
  const dense = highest < Math.min(mentions + TABLE.small, TABLE.most);
  return dense ? rankDense(bench, chunks, declared, { highest, hasZero }) : rankSparse(chunks, declared);
}

function replaceTexts(chunk: Int32Array, vertexOfText: Int32Array): void {
  for (let i = 0; i < chunk.length; i++) if (chunk[i] < 0) chunk[i] = vertexOfText[~chunk[i]];
}

/**
 * Puts the labels in canonical order and replaces each id in `chunks` by its vertex.
 * An id is the label's own value from 0 to 2^31 − 1, or the complement of its index in `text`.
 */
export function numberVertices(
  bench: Workbench,
  chunks: readonly Int32Array[],
  declared: NumberRange,
  text: TextTable,
): Labels {
  const small = rankNumbers(bench, chunks, declared);
  // Numbers from 2^31 were kept as text. All have ten digits, so the order of their bytes is that of their values.
  const large: number[] = [];
  const words: number[] = [];
  for (const index of text.sorted()) {
    const mayBeNumber = text.lengthOf(index) === LONGEST_NUMBER && text.startsWithDigit(index);
    (mayBeNumber && numberOfLabel(text.get(index)) >= 0 ? large : words).push(index);
  }
  const vertexOfText = new Int32Array(text.count);
  let next = small.length;
  for (const group of [large, words]) {
    for (const index of group) vertexOfText[index] = next++;
  }
  if (text.count > 0) for (const chunk of chunks) replaceTexts(chunk, vertexOfText);

  const numbers = new Uint32Array(small.length + large.length);
  numbers.set(small);
  for (const index of large) numbers[vertexOfText[index]] = Number(text.get(index));
  return new Labels(numbers, text.pack(words));
}
