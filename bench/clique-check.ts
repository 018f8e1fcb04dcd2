// A plain clique search that shares no code with the solver, so that it can check the solver's policies.

import type { PlainGraph } from "../test/support/brute-force.js";

function neighboursAmong({ offsets, neighbours }: PlainGraph, v: number, among: (u: number) => boolean): number[] {
  const found: number[] = [];
  for (let at = offsets[v]; at < offsets[v + 1]; at++) if (among(neighbours[at])) found.push(neighbours[at]);
  return found;
}

/**
 * The vertices that are left, in the order in which they go when one of least degree is taken out each time.
 * It starts with the first that has `leastDegree` neighbours, since no clique with so many holds an earlier one.
 */
function eliminationOrder(graph: PlainGraph, removed: ReadonlySet<number>, leastDegree: number): number[] {
  const degrees = new Int32Array(graph.vertices);
  for (const v of removed) degrees[v] = -1;
  const isLeft = (v: number) => degrees[v] >= 0;
  const buckets: number[][] = [];
  const file = (v: number, degree: number) => {
    degrees[v] = degree;
    buckets[degree] ??= [];
    buckets[degree].push(v);
  };
  for (let v = 0; v < graph.vertices; v++) {
    if (isLeft(v)) file(v, neighboursAmong(graph, v, isLeft).length);
  }
  const order: number[] = [];
  for (let degree = 0; degree < buckets.length; ) {
    const v = buckets[degree]?.pop();
    if (v === undefined) degree++;
    else if (degrees[v] === degree) {
      if (order.length > 0 || degree >= leastDegree) order.push(v);
      degrees[v] = -1;
      for (const u of neighboursAmong(graph, v, isLeft)) file(u, degrees[u] - 1);
      degree = Math.max(0, degree - 1);
    }
  }
  return order;
}

/** Whether `need` of the candidates are a clique. Branches on those that `need` − 1 greedy colours leave over. */
function holdsClique(rows: readonly Int32Array[], candidates: Int32Array, need: number): boolean {
  if (need <= 0) return true;
  const words = candidates.length;
  const uncoloured = candidates.slice();
  const open = candidates.slice();
  const branching: number[] = [];
  for (let colour = 1, any = true; any; colour++) {
    any = false;
    for (let w = 0; w < words; w++) open[w] = uncoloured[w];
    for (let w = 0; w < words; w++) {
      while (open[w] !== 0) {
        const bit = open[w] & -open[w];
        const v = 32 * w + 31 - Math.clz32(bit);
        const row = rows[v];
        open[w] ^= bit;
        uncoloured[w] ^= bit;
        for (let later = w; later < words; later++) open[later] &= ~row[later];
        if (colour >= need) branching.push(v);
        any = true;
      }
    }
  }
  for (const v of branching.reverse()) {
    for (let w = 0; w < words; w++) open[w] = candidates[w] & rows[v][w];
    if (holdsClique(rows, open, need - 1)) return true;
    candidates[v >> 5] &= ~(1 << v);
  }
  return false;
}

/** Whether the graph without `removed` has a clique of `size` ≥ 1 vertices. */
export function hasClique(graph: PlainGraph, removed: ReadonlySet<number>, size: number): boolean {
  const order = eliminationOrder(graph, removed, size - 1).reverse();
  const rank = new Int32Array(graph.vertices).fill(graph.vertices);
  for (const [place, v] of order.entries()) rank[v] = place;
  const earlier = order.map((v) =>
    Int32Array.from(neighboursAmong(graph, v, (u) => rank[u] < rank[v]).map((u) => rank[u])).sort(),
  );
  const place = new Int32Array(order.length).fill(-1);
  return earlier.some((members) => {
    if (members.length < size - 1) return false;
    const all = new Int32Array((members.length + 31) >> 5);
    const rows = Array.from(members, () => all.slice());
    for (const [i, v] of members.entries()) {
      place[v] = i;
      all[i >> 5] |= 1 << i;
      for (const u of earlier[v]) {
        const j = place[u];
        if (j < 0) continue;
        rows[i][j >> 5] |= 1 << j;
        rows[j][i >> 5] |= 1 << i;
      }
    }
    for (const v of members) place[v] = -1;
    return holdsClique(rows, all, size - 1);
  });
}
