import type { Kernel } from "./kernel.js";

/** How a row of the pool was made from earlier ones. */
export interface Derivation {
  readonly parents: number[];
  readonly struck: number[];
}

/** The derivations of the halves that some rows of the pool are, or rest on, by row. */
export function derivationsOf(kernel: Kernel, rows: Iterable<number>): Map<number, Derivation> {
  const words = kernel.list(kernel.exports.derivations.value);
  const listAt = (at: number): number[] => Array.from(words.subarray(at + 1, at + 1 + words[at]));
  const starts: number[] = [];
  for (let at = 0; at < words.length; at += words[at] + 1) {
    starts.push(at);
    at += words[at + 1] + 2;
  }
  const needed = new Set(rows);
  const derivations = new Map<number, Derivation>();
  for (const at of starts.reverse()) {
    if (!needed.has(words[at])) continue;
    const parents = listAt(at + 1);
    derivations.set(words[at], { parents, struck: listAt(at + 2 + parents.length) });
    for (const parent of parents) needed.add(parent);
  }
  return derivations;
}
