// The rows that are no clique's: rounding cuts and rank cuts.

import { MOST_CUT_ENTRIES, MOST_CUT_VARIABLES } from "../certificate/format.js";
import { type Cut, isRank, type RankCut } from "../certificate/proof.js";
import { ProofError } from "../errors.js";
import { hashOf } from "../hash.js";
import { type CutDerivation, type Derivation, type Rounding, type Row, sumOfCoefficients } from "./row.js";

export function keyOf(derivation: Derivation): number {
  if (derivation.kind !== "clique") return derivation.key;
  return hashOf([derivation.form ?? 0, ...derivation.clique]);
}

/** The order of the parents makes no difference to the key. */
export function byRounding({ parents, struck, divisor }: Rounding): CutDerivation {
  const words = parents
    .map(keyOf)
    .sort((a, b) => a - b)
    .flatMap((key) => [key >>> 0, Math.floor(key / 2 ** 32)]);
  return { kind: "rounding", parents, struck, divisor, key: hashOf([divisor, parents.length, ...words, ...struck]) };
}

/** Throws a `ProofError` for a cut that is malformed. */
export function roundedRow(parents: readonly Row[], struck: number[], divisor: number): Row {
  if (!Number.isSafeInteger(divisor) || divisor < 2)
    throw new ProofError("a cut's divisor is not a whole number from 2");
  const sums = new Map<number, number>();
  let [entries, demand] = [0, 0];
  for (const parent of parents) {
    const { variables, coefficients } = parent;
    entries += sumOfCoefficients(parent);
    demand += Math.max(0, parent.demand);
    if (Math.max(entries, demand) > MOST_CUT_ENTRIES) throw new ProofError("a cut's parents are too long");
    for (let i = 0; i < variables.length; i++)
      sums.set(variables[i], (sums.get(variables[i]) ?? 0) + (coefficients?.[i] ?? 1));
  }
  for (const v of struck) {
    const sum = sums.get(v);
    if (!sum) throw new ProofError("a cut strikes out a vertex that its sum does not hold");
    if (sum > 1) sums.set(v, sum - 1);
    else sums.delete(v);
  }
  const variables = new Uint32Array([...sums.keys()]).sort();
  return {
    variables,
    coefficients: variables.map((v) => Math.ceil((sums.get(v) as number) / divisor)),
    demand: Math.max(0, Math.ceil((demand - struck.length) / divisor)),
    derivation: byRounding({ parents: parents.map(({ derivation }) => derivation), struck, divisor }),
  };
}

/** The row that the cut states. Only a `PieceChecker` looks at its proof. */
export function rankRow(cut: RankCut): Row {
  const { variables, weights, demand } = cut;
  const key = hashOf([0, demand, ...variables, ...weights]);
  const derivation = { kind: "rank", cut, key } as const;
  return { variables: new Uint32Array(variables), coefficients: new Uint32Array(weights), demand, derivation };
}

/**
 * Works out the rows of a piece's cuts, from those of its cliques. Throws a `ProofError` for a cut that is malformed.
 * `intern` may swap each row for an equal one.
 */
export function rowsOfCuts(
  cuts: readonly Cut[],
  cliqueRowAt: (place: number) => Row,
  intern = (row: Row): Row => row,
): Row[] {
  const rows: Row[] = [];
  const earlier = (place: number): Row => {
    if (place < rows.length) return rows[place];
    throw new ProofError("a cut names a row that does not come before it");
  };
  let variables = 0;
  for (const cut of cuts) {
    const row = isRank(cut)
      ? rankRow(cut)
      : roundedRow([...cut.rows.map(cliqueRowAt), ...cut.cuts.map(earlier)], cut.struck, cut.divisor);
    variables += row.variables.length;
    if (variables > MOST_CUT_VARIABLES) throw new ProofError("a piece's cuts are too long");
    rows.push(intern(row));
  }
  return rows;
}
