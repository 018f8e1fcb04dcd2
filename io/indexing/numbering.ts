import { Labels, numberOfLabel } from "../../core/graph/labels.js";
import { between, type Stages } from "../../core/stages.js";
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

/** Copies each part of the chunks in turn to the start of `block`, and visits it. */
function* throughBlock(
  chunks: readonly Int32Array[],
  block: Int32Array,
  visit: (part: Int32Array) => void,
): Stages<void> {
  for (const [place, chunk] of chunks.entries()) {
    for (let from = 0; from < chunk.length; from += block.length) {
      const part = chunk.subarray(from, Math.min(from + block.length, chunk.length));
      block.set(part);
      visit(part);
    }
    yield (place + 1) / chunks.length;
  }
}

function* rankDense(
  bench: Workbench,
  chunks: readonly Int32Array[],
  declared: NumberRange,
  { highest, hasZero }: { highest: number; hasZero: boolean },
): Stages<Uint32Array> {
  const { loops } = bench;
  const { block, table } = bench.layOut({ block: [Int32Array, BLOCK], table: [Int32Array, highest + 1] });
  const [ids, ranks] = [block.byteOffset, table.byteOffset];
  table.fill(0).fill(1, declared.first, declared.first + declared.count);
  // A header that declares 1 to n has said which ids occur, provided that none is 0 or above n.
  const isCovered = declared.first <= 1 && declared.first + declared.count > highest;
  const mark = ({ length }: Int32Array): void => loops.markIds(ids, length, ranks);
  if (!isCovered) yield* between(0, 0.5, throughBlock(chunks, block, mark));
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
  const replace = (part: Int32Array): void => {
    if (consecutive) loops.lowerIds(ids, part.length, numbers[0]);
    else loops.lookUpIds(ids, part.length, ranks);
    part.set(block.subarray(0, part.length));
  };
  yield* between(0.5, 1, throughBlock(chunks, block, replace));
  return numbers;
}

function* rankSparse(chunks: readonly Int32Array[], declared: NumberRange): Stages<Uint32Array> {
  const map = new NumberMap();
  for (let i = 0; i < declared.count; i++) map.set(declared.first + i, 0);
  const block = new Int32Array(BLOCK);
  const mark = ({ length }: Int32Array): void => {
    for (let i = 0; i < length; i++) if (block[i] >= 0) map.set(block[i], 0);
  };
  yield* between(0, 0.5, throughBlock(chunks, block, mark));
  const numbers = map.sortedKeys();
  for (let i = 0; i < numbers.length; i++) map.set(numbers[i], i);
  const replace = (part: Int32Array): void => {
    for (let i = 0; i < part.length; i++) if (part[i] >= 0) part[i] = map.get(part[i]);
  };
  yield* between(0.5, 1, throughBlock(chunks, block, replace));
  return numbers;
}

/** Returns the labels below 2^31 that occur, ascending, and replaces each of them by its position. */
function* rankNumbers(bench: Workbench, chunks: readonly Int32Array[], declared: NumberRange): Stages<Uint32Array> {
  const { block } = bench.layOut({ block: [Int32Array, BLOCK] });
  let highest = declared.first + declared.count - 1;
  let mentions = declared.count;
  let hasZero = false;
  const survey = ({ length }: Int32Array): void => {
    highest = Math.max(highest, bench.loops.highestId(block.byteOffset, length));
    hasZero ||= bench.loops.zeros.value > 0;
    mentions += length;
  };
  yield* between(0, 0.1, throughBlock(chunks, block, survey));
  const dense = highest < Math.min(mentions + TABLE.small, TABLE.most);
  const ranking = dense ? rankDense(bench, chunks, declared, { highest, hasZero }) : rankSparse(chunks, declared);
  return yield* between(0.1, 1, ranking);
}

function replaceTexts(chunk: Int32Array, vertexOfText: Int32Array): void {
  for (let i = 0; i < chunk.length; i++) if (chunk[i] < 0) chunk[i] = vertexOfText[~chunk[i]];
}

/**
 * Puts the labels in canonical order and replaces each id in `chunks` by its vertex.
 * An id is the label's own value from 0 to 2^31 − 1, or the complement of its index in `text`.
 */
export function* numberVertices(
  bench: Workbench,
  chunks: readonly Int32Array[],
  declared: NumberRange,
  text: TextTable,
): Stages<Labels> {
  const small = yield* rankNumbers(bench, chunks, declared);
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
  if (text.count > 0) {
    for (const chunk of chunks) {
      replaceTexts(chunk, vertexOfText);
      yield 1;
    }
  }

  const numbers = new Uint32Array(small.length + large.length);
  numbers.set(small);
  for (const index of large) numbers[vertexOfText[index]] = Number(text.get(index));
  return new Labels(numbers, text.pack(words));
}
