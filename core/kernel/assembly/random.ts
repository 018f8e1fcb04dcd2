/** The SplitMix64 finaliser: every input bit reaches every output bit. */
export function mix(value: u64): u64 {
  let z = value + 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

@unmanaged
export class Random {
  private state: u64;

  constructor(seed: u32) {
    this.state = mix(seed) | 1;
  }

  below(limit: i32): i32 {
    let state = this.state;
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    this.state = state;
    return <i32>(((state >> 32) * <u64>limit) >> 32);
  }
}
