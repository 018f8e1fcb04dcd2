/** 52 bits, and never 0, of some 32-bit numbers. */
export function hashOf(list: ArrayLike<number>, start = 0, end = list.length): number {
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (let at = start; at < end; at++) {
    low = Math.imul(low ^ list[at], 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + list[at], 0x85ebca6b) ^ (high >>> 13);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1;
}
