import { DisjointCliques } from "../core/certificate/disjoint.js";
import { eachClique, listCliques } from "../core/graph/cliques.js";
import { coreSize } from "../core/graph/ordering.js";
import type { Kernel } from "../core/kernel/kernel.js";
import { isDense, lastClique, quickLargest, takeDisjoint } from "../core/kernel/search.js";
import { type Pack, Packed, toBytes } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

const TABU_STEPS = 2000;
/** In a sparse graph each pass takes the cliques above this share of the last pass's level. */
const DESCENT = 0.75;
/** Between calls a pass learns that ℓmin has risen, and then leaves the cliques that are no larger. */
const ROOTS_A_CALL = 512;

/** Removes the clique's vertices that are still present, and returns them. */
function takeLeft({ presence }: Kernel, clique: Uint32Array): Uint32Array {
  const left = clique.filter((v) => presence[v] > 0);
  for (const v of left) presence[v] = 0;
  return left;
}

/** Takes the largest clique that a quick search finds, again and again, while that raises ℓmin. */
function* oneByOne(kernel: Kernel, leastLevel: () => number): Generator<Uint32Array> {
  while (!kernel.control.shouldStop()) {
    const { cliques } = quickLargest(kernel, leastLevel(), TABU_STEPS);
    if (cliques.length === 0) return;
    yield takeLeft(kernel, lastClique(cliques));
  }
}

function* inPasses(kernel: Kernel, leastLevel: () => number): Generator<Uint32Array> {
  for (let level = kernel.graph.degeneracy + 1; level > leastLevel() && !kernel.control.shouldStop(); ) {
    level = Math.max(leastLevel(), Math.floor(level * DESCENT));
    for (let first = 0; first < coreSize(kernel.graph, level); first += ROOTS_A_CALL) {
      yield* eachClique(takeDisjoint(kernel, level, first, first + ROOTS_A_CALL));
      level = Math.max(level, leastLevel());
    }
  }
}

/** Large vertex-disjoint cliques, for ℓmin. */
export function pack({ budget, floor }: Pack, { kernel }: Assignment): Outcome<Packed> {
  const disjoint = new DisjointCliques(kernel.costs);
  kernel.setPolicy([]);
  const leastLevel = (): number => Math.max(floor, disjoint.leastLevel(budget));
  for (const clique of (isDense(kernel.graph, 1) ? oneByOne : inPasses)(kernel, leastLevel)) disjoint.add(clique);
  return { answer: new Packed({ cliques: toBytes(listCliques(disjoint.cliques)) }) };
}
