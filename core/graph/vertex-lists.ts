// A `Set` takes 16 million entries at most, and a huge graph's policy may have more.

/** Each vertex that is in any of the lists, once and ascending. */
export function unionOf(lists: readonly ArrayLike<number>[]): number[] {
  const all = new Uint32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  all.sort();
  const union: number[] = [];
  for (let i = 0; i < all.length; i++) if (i === 0 || all[i] !== all[i - 1]) union.push(all[i]);
  return union;
}

/** Where the vertex stands in an ascending list, or −1. */
export function placeIn(sorted: ArrayLike<number>, v: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < v) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === v ? low : -1;
}
