import { MOST_HALVED_ENTRIES } from "../../core/certificate/format.js";
import { LEAF, type ProofPiece, step } from "../../core/certificate/proof.js";
import { listCliques } from "../../core/graph/cliques.js";
import type { Duals } from "../../core/kernel/ascent.js";
import { derivationsOf } from "../../core/kernel/halves.js";
import type { Kernel } from "../../core/kernel/kernel.js";
import { RowPool } from "../../core/kernel/row-pool.js";
import { denominatorFor } from "../../core/tree/piece-writer.js";

/** One leaf at the root for duals on the kernel's cliques and halves, or nothing if a checker would find it too large. */
export function halvedLeaf(kernel: Kernel, duals: Duals, mostEntries = MOST_HALVED_ENTRIES): ProofPiece | undefined {
  const { members, bounds } = new RowPool(kernel).table();
  const values = new Map<number, number>();
  let mostLoad = 0;
  for (const [i, row] of Array.from(duals.rows).entries()) {
    if (!(duals.values[i] > 0)) continue;
    values.set(row, duals.values[i]);
    mostLoad += duals.values[i] * (bounds[row + 1] - bounds[row]);
  }
  const denominator = denominatorFor(mostLoad);
  if (denominator === undefined) return undefined;
  const halves = [...derivationsOf(kernel, values.keys())].reverse();
  const isHalf = new Set(halves.map(([row]) => row));
  const summed = halves.flatMap(([, { parents }]) => parents);
  if (summed.reduce((entries, row) => entries + bounds[row + 1] - bounds[row], 0) > mostEntries) return undefined;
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
