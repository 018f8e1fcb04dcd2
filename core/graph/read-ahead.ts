/** Keeps the compiler from dropping the reads. */
const sink = new Int32Array(1);

/**
 * Brings a table's entries at some of the `places` into the processor's cache. A loop that does real work with each waits
 * for one miss after another. This one is so short that many overlap, which is several times faster on a huge table.
 */
export function readAhead(table: Uint32Array, places: Uint32Array, from: number, to: number): void {
  const end = Math.min(to, places.length);
  let sum = 0;
  let at = from;
  for (; at + 8 <= end; at += 8) {
    sum |= table[places[at]] | table[places[at + 1]] | table[places[at + 2]] | table[places[at + 3]];
    sum |= table[places[at + 4]] | table[places[at + 5]] | table[places[at + 6]] | table[places[at + 7]];
  }
  for (; at < end; at++) sum |= table[places[at]];
  sink[0] = sum;
}

/** As many places as are best read ahead at once. */
export const AHEAD = 512;
