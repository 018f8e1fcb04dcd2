import type { PackedText } from "../../core/graph/labels.js";

/** Shorter ranges are sorted by insertion. */
const SHORT_RANGE = 24;
/** One key for each byte, and key 0 for a label that has ended. */
const KEYS = 257;

function precedes({ bytes, offsets }: PackedText, a: number, b: number, depth: number): boolean {
  let i = offsets[a] + depth;
  let j = offsets[b] + depth;
  for (; i < offsets[a + 1] && j < offsets[b + 1]; i++, j++) if (bytes[i] !== bytes[j]) return bytes[i] < bytes[j];
  return j < offsets[b + 1];
}

function insertionSort(text: PackedText, order: Int32Array, start: number, end: number, depth: number): void {
  for (let i = start + 1; i < end; i++) {
    const entry = order[i];
    let to = i;
    for (; to > start && precedes(text, entry, order[to - 1], depth); to--) order[to] = order[to - 1];
    order[to] = entry;
  }
}

/** Sorts indices of distinct labels by their bytes: a radix sort from the first byte, with its own stack. */
export function sortText(text: PackedText, order: Int32Array): void {
  const { bytes, offsets } = text;
  const keys = new Uint16Array(order.length);
  const moved = new Int32Array(order.length);
  const next = new Int32Array(KEYS);
  const pending = [{ start: 0, end: order.length, depth: 0 }];
  for (let range = pending.pop(); range; range = pending.pop()) {
    const { start, end, depth } = range;
    if (end - start <= SHORT_RANGE) {
      insertionSort(text, order, start, end, depth);
      continue;
    }
    next.fill(0);
    for (let i = start; i < end; i++) {
      const at = offsets[order[i]] + depth;
      keys[i] = at < offsets[order[i] + 1] ? bytes[at] + 1 : 0;
      next[keys[i]]++;
    }
    for (let key = 0, at = start; key < KEYS; key++) {
      const count = next[key];
      if (key > 0 && count > 1) pending.push({ start: at, end: at + count, depth: depth + 1 });
      next[key] = at;
      at += count;
    }
    for (let i = start; i < end; i++) moved[next[keys[i]]++] = order[i];
    order.set(moved.subarray(start, end), start);
  }
}
