import type { Outcome } from "../bus/assignment.js";
import { DisjointCliques } from "../certificate/disjoint.js";
import { eachClique, listCliques } from "../graph/cliques.js";
import type { Kernel } from "../kernel/kernel.js";
import { isDense, lastClique, quickLargest, takeDisjoint } from "../kernel/search.js";
import { type Pack, Packed, toBytes } from "../proto/index.js";

const TABU_STEPS = 2000;
/** In a sparse graph each pass takes the cliques above this share of the last pass's level. */
const DESCENT = 0.75;

/** Takes the largest clique that a quick search finds, again and again, while that raises ℓmin. */
function* oneByOne(kernel: Kernel, leastLevel: () => number): Generator<Uint32Array> {
  while (!kernel.control.shouldStop()) {
    const { cliques } = quickLargest(kernel, leastLevel(), TABU_STEPS);
    if (cliques.length === 0) return;
    const presence = kernel.presence;
    const clique = lastClique(cliques).filter((v) => presence[v] > 0);
    for (const v of clique) presence[v] = 0;
    yield clique;
  }
}

function* inPasses(kernel: Kernel, leastLevel: () => number): Generator<Uint32Array> {
  for (let level = kernel.graph.degeneracy + 1; level > leastLevel() && !kernel.control.shouldStop(); ) {
    level = Math.max(leastLevel(), Math.floor(level * DESCENT));
    yield* eachClique(takeDisjoint(kernel, level));
  }
}

/** Large vertex-disjoint cliques, for ℓmin. */
export function pack(kernel: Kernel, { budget }: Pack, floor: number): Outcome {
  const disjoint = new DisjointCliques(kernel.costs);
  const cliques: Uint32Array[] = [];
  kernel.setPolicy([]);
  const leastLevel = (): number => Math.max(floor, disjoint.leastLevel(budget));
  for (const clique of (isDense(kernel.graph, 1) ? oneByOne : inPasses)(kernel, leastLevel)) {
    disjoint.add(clique);
    cliques.push(clique);
  }
  return { packed: new Packed({ cliques: toBytes(listCliques(cliques)) }) };
}
