import { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { withoutPauses } from "../../../core/kernel/kernel.js";
import { lastClique, quickLargest, sweep } from "../../../core/kernel/search.js";
import { Packed, type PackMaximum, toBytes } from "../../../proto/index.js";
import type { Assignment, Outcome } from "../../../runtime/assignment.js";

const TABU_STEPS = 2000;

/** ℓmin: takes a maximum clique again and again. With none larger left, any clique of the last one's size will do. */
export function packMaximum({ budget }: PackMaximum, assignment: Assignment): Outcome<Packed> {
  const { kernel } = assignment;
  const disjoint = new DisjointCliques(kernel.costs);
  kernel.control = withoutPauses(assignment);
  kernel.setPolicy([]);
  let size = sweep(kernel, { goal: "largest", level: quickLargest(kernel, 0, TABU_STEPS).size }).level;
  for (let first = 0; size > disjoint.leastLevel(budget) && !assignment.shouldStop(); ) {
    const shard = { first, stride: 1 };
    const { cliques, next } = sweep(kernel, { goal: "integer", level: size - 1, shard, maxCliques: 1 });
    if (cliques.length === 0) {
      first = 0;
      size--;
      continue;
    }
    const { presence } = kernel;
    const left = lastClique(cliques).filter((v) => presence[v] > 0);
    for (const v of left) presence[v] = 0;
    disjoint.add(left);
    first = next;
  }
  return { answer: new Packed({ cliques: toBytes(listCliques(disjoint.cliques)) }) };
}
