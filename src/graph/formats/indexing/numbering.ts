import { Labels, numberOfLabel } from "../../labels.js";
import { NumberMap } from "./number-map.js";
import type { TextTable } from "./text-table.js";

/** The numeric labels `first` to `first + count − 1`. */
export interface NumberRange {
  readonly first: number;
  readonly count: number;
}

/** The labels below 2^31 that occur, ascending, and the position of each among them. */
interface Ranking {
  readonly numbers: Uint32Array;
  /** Absent when the numbers are consecutive, so that a subtraction can stand in for a cache miss. */
  readonly rank?: (id: number) => number;
}

/** An array indexed by id is used while it is no larger than the edges themselves, or than this. */
const SMALL_TABLE = 2 ** 20;
const LONGEST_NUMBER = 10;

function highestIn(chunk: Int32Array): number {
  let highest = -1;
  for (let i = 0; i < chunk.length; i++) if (chunk[i] > highest) highest = chunk[i];
  return highest;
}

function mark(chunk: Int32Array, table: Int32Array): void {
  for (let i = 0; i < chunk.length; i++) if (chunk[i] >= 0) table[chunk[i]] = 1;
}

function rankDense(chunks: readonly Int32Array[], declared: NumberRange, highest: number): Ranking {
  const table = new Int32Array(highest + 1).fill(1, declared.first, declared.first + declared.count);
  // A header that declares 1 to n has said which ids occur, provided that none is 0 or above n.
  const isCovered = declared.first <= 1 && declared.first + declared.count > highest;
  if (!isCovered) for (const chunk of chunks) mark(chunk, table);
  else if (chunks.some((chunk) => chunk.includes(0))) table[0] = 1;
  let count = 0;
  for (let id = 0; id <= highest; id++) count += table[id];
  const numbers = new Uint32Array(count);
  for (let id = 0, next = 0; id <= highest; id++) {
    if (table[id] === 0) continue;
    numbers[next] = id;
    table[id] = next++;
  }
  return count === highest + 1 - numbers[0] ? { numbers } : { numbers, rank: (id) => table[id] };
}

function rankSparse(chunks: readonly Int32Array[], declared: NumberRange): Ranking {
  const map = new NumberMap();
  for (let i = 0; i < declared.count; i++) map.set(declared.first + i, 0);
  for (const chunk of chunks) {
    for (let i = 0; i < chunk.length; i++) if (chunk[i] >= 0) map.set(chunk[i], 0);
  }
  const numbers = map.sortedKeys();
  for (let i = 0; i < numbers.length; i++) map.set(numbers[i], i);
  return { numbers, rank: (id) => map.get(id) };
}

function rankNumbers(chunks: readonly Int32Array[], declared: NumberRange): Ranking {
  let highest = declared.first + declared.count - 1;
  let mentions = declared.count;
  for (const chunk of chunks) {
    highest = Math.max(highest, highestIn(chunk));
    mentions += chunk.length;
  }
  return highest < mentions + SMALL_TABLE ? rankDense(chunks, declared, highest) : rankSparse(chunks, declared);
}

function rewrite(chunk: Int32Array, { numbers, rank }: Ranking, vertexOfText: Int32Array): void {
  const first = numbers[0] | 0;
  if (!rank && first === 0 && vertexOfText.length === 0) return;
  for (let i = 0; i < chunk.length; i++) {
    const id = chunk[i];
    if (id < 0) chunk[i] = vertexOfText[~id];
    else chunk[i] = rank ? rank(id) : id - first;
  }
}

/**
 * Puts the labels in canonical order and replaces each id in `chunks` by its vertex.
 * An id is the label's own value from 0 to 2^31 − 1, or the complement of its index in `text`.
 */
export function numberVertices(chunks: readonly Int32Array[], declared: NumberRange, text: TextTable): Labels {
  const small = rankNumbers(chunks, declared);
  // Numbers from 2^31 were kept as text. All have ten digits, so the order of their bytes is that of their values.
  const large: number[] = [];
  const words: number[] = [];
  for (const index of text.sorted()) {
    const mayBeNumber = text.lengthOf(index) === LONGEST_NUMBER && text.startsWithDigit(index);
    (mayBeNumber && numberOfLabel(text.get(index)) >= 0 ? large : words).push(index);
  }
  const vertexOfText = new Int32Array(text.count);
  let next = small.numbers.length;
  for (const group of [large, words]) {
    for (const index of group) vertexOfText[index] = next++;
  }
  for (const chunk of chunks) rewrite(chunk, small, vertexOfText);

  const numbers = new Uint32Array(small.numbers.length + large.length);
  numbers.set(small.numbers);
  for (const index of large) numbers[vertexOfText[index]] = Number(text.get(index));
  return new Labels(numbers, text.pack(words));
}
