export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const mean = (values: readonly number[]): number => sum(values) / values.length;

export const geometricMean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));

/** Of an even number of values, the greater of the two in the middle. */
export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** A pair of bounds, or the one number if they meet. */
export const span = (lower: number, upper: number): string => (lower === upper ? `${lower}` : `${lower}..${upper}`);

/** The least and the greatest value. */
export function range(values: readonly number[]): string {
  return [...new Set([Math.min(...values).toFixed(2), Math.max(...values).toFixed(2)])].join(" to ");
}
