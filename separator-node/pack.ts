import { DisjointCliques } from "../core/certificate/disjoint.js";
import { eachClique, listCliques } from "../core/graph/cliques.js";
import { coreSize } from "../core/graph/ordered.js";
import { type Pack, Packed, toBytes } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** Large vertex-disjoint cliques, for ℓmin. Each pass over the graph takes smaller ones, while that can raise ℓmin. */
export function pack({ budget, floor }: Pack, task: Assignment): Outcome<Packed> {
  const { graph, search, scratch } = task.kernel;
  const { descent, anchorsAtOnce } = task.parameters.packing;
  const disjoint = new DisjointCliques(task.problem);
  const leastLevel = (): number => Math.max(floor, disjoint.leastLevel(budget));
  const left = scratch.setPolicy([]);
  for (let level = task.problem.ceiling; level > leastLevel() && !task.shouldStop(); ) {
    level = Math.max(leastLevel(), Math.floor(level * descent));
    for (let first = 0; first < coreSize(graph, level); first += anchorsAtOnce) {
      for (const clique of eachClique(search.takeDisjoint(left, level, first, first + anchorsAtOnce)))
        disjoint.add(clique);
      level = Math.max(level, leastLevel());
    }
  }
  return { answer: new Packed({ cliques: toBytes(listCliques(disjoint.cliques)) }) };
}
