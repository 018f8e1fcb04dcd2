import { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { withoutPauses } from "../../../core/kernel/control.js";
import { lastClique } from "../../../core/kernel/search.js";
import { Packed, type PackMaximum, toBytes } from "../../../proto/index.js";
import type { Assignment, Outcome } from "../../../runtime/assignment.js";

/** ℓmin: takes a maximum clique again and again. With none larger left, any clique of the last one's size will do. */
export function packMaximum({ budget }: PackMaximum, assignment: Assignment): Outcome<Packed> {
  const { kernel } = assignment;
  const disjoint = new DisjointCliques(assignment.problem);
  const control = withoutPauses(assignment);
  const point = kernel.scratch.setPolicy([]);
  const quick = kernel.search.quickLargest(point, { level: 0 }, control);
  let size = kernel.search.sweep(point, { goal: "largest", level: quick.size, oneLevel: true }, control).level;
  for (let first = 0; size > disjoint.leastLevel(budget) && !assignment.shouldStop(); ) {
    const shard = { first, stride: 1 };
    const { cliques, next } = kernel.search.sweep(
      point,
      { goal: "integer", level: size - 1, shard, maxCliques: 1, oneLevel: true },
      control,
    );
    if (cliques.length === 0) {
      first = 0;
      size--;
      continue;
    }
    const { presence } = point;
    const left = lastClique(cliques).filter((v) => presence[v] > 0);
    for (const v of left) presence[v] = 0;
    disjoint.add(left);
    first = next;
  }
  return { answer: new Packed({ cliques: toBytes(listCliques(disjoint.cliques)) }) };
}
