import { MOST_HALVED_ENTRIES } from "../../core/certificate/format.js";
import { LEAF, type ProofPiece, step } from "../../core/certificate/proof.js";
import { listCliques } from "../../core/graph/cliques.js";
import type { Duals } from "../../core/kernel/ascent.js";
import type { RowTable } from "../../core/kernel/row-pool.js";
import type { Derivation } from "../../core/kernel/zero-half.js";
import { denominatorFor } from "../../core/tree/piece-writer.js";

/** The derivations of the zero-half cuts that some rows are, or rest on, in the order of the rows. */
function neededFor(rows: Iterable<number>, derivations: ReadonlyMap<number, Derivation>): [number, Derivation][] {
  const needed = new Set(rows);
  for (const row of needed) for (const parent of derivations.get(row)?.parents ?? []) needed.add(parent);
  return [...derivations].filter(([row]) => needed.has(row));
}

/** One leaf at the root for duals on cliques and zero-half cuts, or nothing if a checker would find it too large. */
export function halvedLeaf(
  { variables: members, coefficients, bounds }: RowTable,
  derivations: ReadonlyMap<number, Derivation>,
  duals: Duals,
  mostEntries = MOST_HALVED_ENTRIES,
): ProofPiece | undefined {
  const lengthOf = (row: number): number =>
    coefficients?.subarray(bounds[row], bounds[row + 1]).reduce((sum, each) => sum + each, 0) ??
    bounds[row + 1] - bounds[row];
  const values = new Map<number, number>();
  let mostLoad = 0;
  for (const [i, row] of Array.from(duals.rows).entries()) {
    if (!(duals.values[i] > 0)) continue;
    values.set(row, duals.values[i]);
    mostLoad += duals.values[i] * lengthOf(row);
  }
  const denominator = denominatorFor(mostLoad);
  if (denominator === undefined) return undefined;
  const halves = neededFor(values.keys(), derivations);
  const isHalf = new Set(halves.map(([row]) => row));
  const summed = halves.flatMap(([, { parents }]) => parents);
  if (summed.reduce((entries, row) => entries + lengthOf(row), 0) > mostEntries) return undefined;
  const named = new Set([...values.keys(), ...summed]);
  const cliques = [...named].filter((row) => !isHalf.has(row));
  const places = new Map([...cliques, ...isHalf].map((row, place) => [row, place]));
  const leaf = step(LEAF, {
    denominator,
    rows: [...cliques.keys()],
    multipliers: Array.from(places.keys(), (row) => Math.fround(Math.floor((values.get(row) ?? 0) * denominator))),
    halves: halves.map(([, { parents, struck }]) => ({
      parents: parents.map((row) => places.get(row) as number),
      struck,
    })),
  });
  return {
    subtree: 0,
    cliques: listCliques(cliques.map((row) => members.subarray(bounds[row], bounds[row + 1]))),
    steps: [leaf],
  };
}
