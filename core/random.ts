/** Uniform in [0, 1). */
export type Random = () => number;

/** The sfc32 generator. Each `stream` of a seed is a sequence of its own. */
export function randomFrom(seed: number, stream = 0): Random {
  const state = Int32Array.of(0x9e3779b9, seed, stream, 1);
  const next = (): number => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 2 ** 32;
  };
  // Neighbouring seeds begin alike.
  for (let i = 0; i < 20; i++) next();
  return next;
}

/** How many trials fail before one succeeds, given the logarithm of the chance of failure. */
export function failures(random: Random, logOfFailure: number): number {
  if (logOfFailure === -Infinity) return 0;
  return logOfFailure === 0 ? Infinity : Math.floor(Math.log(1 - random()) / logOfFailure);
}

/** A real number from `least` up to `most`, with a density that falls as the power `exponent`, which is not 1. */
export function powerLaw(random: Random, exponent: number, least: number, most: number): number {
  const rise = 1 - exponent;
  const low = least ** rise;
  return (low + random() * (most ** rise - low)) ** (1 / rise);
}

export function permutation(random: Random, size: number): Uint32Array {
  const order = new Uint32Array(size);
  for (let i = 0; i < size; i++) {
    const j = Math.floor(random() * (i + 1));
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}
