import { MOST_HALVED_ENTRIES } from "../certificate/format.js";
import { ProofError } from "../errors.js";
import { type Row, sumOfCoefficients, type ZeroHalf } from "./row.js";

function halve(parents: readonly Row[], cut: ZeroHalf): Row {
  const sums = new Map<number, number>();
  let demand = -cut.struck.length;
  for (const { variables, coefficients, demand: own } of parents) {
    for (const [i, v] of variables.entries()) sums.set(v, (sums.get(v) ?? 0) + (coefficients?.[i] ?? 1));
    demand += Math.max(0, own);
  }
  for (const v of cut.struck) {
    const sum = sums.get(v);
    if (!sum) throw new ProofError("a zero-half cut strikes out a vertex that its sum does not hold");
    if (sum > 1) sums.set(v, sum - 1);
    else sums.delete(v);
  }
  return {
    variables: Uint32Array.from(sums.keys()),
    coefficients: Uint32Array.from(sums.values(), (sum) => Math.ceil(sum / 2)),
    demand: Math.max(0, Math.ceil(demand / 2)),
    derivation: { kind: "zero-half", parents: cut.parents, struck: cut.struck },
  };
}

/** Works out the cuts' rows, in turn, and adds them to the list in which they name their parents. */
export function appendZeroHalves(rows: Row[], cuts: readonly ZeroHalf[]): void {
  let summed = 0;
  for (const cut of cuts) {
    const parents = cut.parents.map((place) => {
      const parent: Row | undefined = rows[place];
      if (!parent) throw new ProofError("a zero-half cut names a row that does not come before it");
      summed += sumOfCoefficients(parent);
      if (summed > MOST_HALVED_ENTRIES) throw new ProofError("a leaf's zero-half cuts are too long");
      return parent;
    });
    rows.push(halve(parents, cut));
  }
}
