import { median } from "./figures.js";

/** How far the last quarter of a run may lie above the second. The first is for warming up. */
export const ALLOWED_GROWTH = 0.1;

/** The median of each quarter, which the collector's sawtooth does not move. */
export function quarters(samples: readonly number[]): number[] {
  return [0, 1, 2, 3].map((quarter) =>
    median(samples.slice((quarter * samples.length) / 4, ((quarter + 1) * samples.length) / 4)),
  );
}

/** False too if there are too few samples to tell. */
export function levelsOff(samples: readonly number[]): boolean {
  const [, second, , last] = quarters(samples);
  return samples.length >= 8 && last <= (1 + ALLOWED_GROWTH) * second;
}
