import { ProofError } from "../errors.js";
import type { Cut } from "./proof.js";

/** How version 4 of certificates and checkpoints has a cut: within a leaf, whose rows count its cliques first. */
export interface Half {
  readonly parents: readonly number[];
  readonly struck: number[];
}

/** Appends a leaf's halves to its piece's cuts, and returns their places there. `rows` are the leaf's. */
export function adoptHalves(halves: readonly Half[], rows: readonly number[], cuts: Cut[]): number[] {
  const first = cuts.length;
  return halves.map(({ parents, struck }, made) => {
    if (parents.some((parent) => parent >= rows.length + made))
      throw new ProofError("a cut names a row that does not come before it");
    const ofCliques = parents.filter((parent) => parent < rows.length).map((parent) => rows[parent]);
    const ofCuts = parents.filter((parent) => parent >= rows.length).map((parent) => first + parent - rows.length);
    return cuts.push({ rows: ofCliques, cuts: ofCuts, struck, divisor: 2 }) - 1;
  });
}
