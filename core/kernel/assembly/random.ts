let state: u64 = 1;

/** The SplitMix64 finaliser: every input bit reaches every output bit. */
export function mix(value: u64): u64 {
  let z = value + 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

export function seedRandom(seed: u32): void {
  state = mix(seed) | 1;
}

export function randomBelow(limit: i32): i32 {
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return <i32>(((state >> 32) * <u64>limit) >> 32);
}
