import { at, get, set, Words } from "./words";

// The loop of `regroup`. Most of its reads miss the cache. In JavaScript it is so much longer that the processor
// overlaps few of them.

/** Replaces each entry by its new number. Vertices that are new to it get those from `met` on. Returns the next one. */
export function numberEntries(entries: Words, length: u32, numbers: Words, source: Words, met: u32): u32 {
  let count = met;
  // The end wraps to 0 if the entries reach the top of the memory.
  for (let entry = entries, end = at(entries, length); entry != end; entry += 4) {
    const u = load<u32>(entry);
    let number = get(numbers, u);
    if (number == 0) {
      set(source, count, u);
      number = ++count;
      set(numbers, u, number);
    }
    store<u32>(entry, number - 1);
  }
  return count;
}
