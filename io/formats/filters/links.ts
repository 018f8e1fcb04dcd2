import type { Stages } from "../../../core/stages.js";

/** Holds what a table's rows link, until all have been seen and it is known which pairs are edges. */
export interface Links {
  add(a: string, b: string, weight: number, isTwoWay: boolean): void;
  /** Gives the builder its edges, and returns a note of what was done. */
  finish(): Stages<string>;
}

/** The array itself, or a longer copy if it has no place `at`. */
export function withPlace(array: Float64Array, at: number): Float64Array {
  if (at < array.length) return array;
  const longer = new Float64Array(2 * at + 2);
  longer.set(array);
  return longer;
}
