import { ProofError } from "../certificate/bound.js";
import { MOST_HALVED_ENTRIES } from "../certificate/format.js";

/** Every policy that reaches the level removes at least `demand` of the entries. A vertex may be several of them. */
export interface Row {
  readonly entries: Uint32Array;
  readonly demand: number;
}

/** Half of the sum of some earlier rows, from which one entry of each struck vertex is taken first. */
export interface Half {
  parents: number[];
  struck: number[];
}

function halve(parents: readonly Row[], struck: readonly number[]): Row {
  const counts = new Map<number, number>();
  let demand = -struck.length;
  for (const parent of parents) {
    for (const v of parent.entries) counts.set(v, (counts.get(v) ?? 0) + 1);
    demand += parent.demand;
  }
  for (const v of struck) {
    const count = counts.get(v);
    if (!count) throw new ProofError("a half strikes out a vertex that its sum does not hold");
    counts.set(v, count - 1);
  }
  const entries: number[] = [];
  for (const [v, count] of counts) for (let left = count; left > 0; left -= 2) entries.push(v);
  return { entries: Uint32Array.from(entries), demand: Math.max(0, Math.ceil(demand / 2)) };
}

/** The rows of a leaf's halves at a level. Parents are numbered through the cliques, and then through the halves. */
export function halvedRows(cliques: readonly Uint32Array[], halves: readonly Half[], level: number): Row[] {
  const rows: Row[] = cliques.map((entries) => ({ entries, demand: Math.max(0, entries.length - level) }));
  let summed = 0;
  for (const half of halves) {
    const parents = half.parents.map((place) => {
      const parent: Row | undefined = rows[place];
      if (!parent) throw new ProofError("a half names a row that does not come before it");
      summed += parent.entries.length;
      return parent;
    });
    if (summed > MOST_HALVED_ENTRIES) throw new ProofError("a leaf's halves are too long");
    rows.push(halve(parents, half.struck));
  }
  return rows.slice(cliques.length);
}
