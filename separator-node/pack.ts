import { DisjointCliques } from "../core/certificate/disjoint.js";
import { eachClique, listCliques } from "../core/graph/cliques.js";
import { coreSize } from "../core/graph/ordering.js";
import { type Kernel, withoutPauses } from "../core/kernel/kernel.js";
import { isDense, lastClique, quickLargest, sweep, takeDisjoint } from "../core/kernel/search.js";
import { type Pack, Packed, toBytes } from "../proto/index.js";
import type { Outcome } from "../runtime/assignment.js";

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

/** Takes a maximum clique again and again. With none larger left, any clique of the last one's size will do. */
function* maximumOnes(kernel: Kernel, leastLevel: () => number): Generator<Uint32Array> {
  const { control } = kernel;
  kernel.control = withoutPauses(control);
  const quick = quickLargest(kernel, leastLevel(), TABU_STEPS);
  let size = sweep(kernel, { goal: "largest", level: quick.size }).level;
  for (let first = 0; size > leastLevel() && !control.shouldStop(); ) {
    const { cliques, next } = sweep(kernel, {
      goal: "integer",
      level: size - 1,
      shard: { first, stride: 1 },
      maxCliques: 1,
    });
    first = cliques.length > 0 ? next : 0;
    if (cliques.length > 0) yield takeLeft(kernel, lastClique(cliques));
    else size--;
  }
}

/** Large vertex-disjoint cliques, for ℓmin. */
export function pack(kernel: Kernel, { budget, maximum }: Pack, floor: number): Outcome {
  const disjoint = new DisjointCliques(kernel.costs);
  const cliques: Uint32Array[] = [];
  kernel.setPolicy([]);
  const leastLevel = (): number => Math.max(floor, disjoint.leastLevel(budget));
  const quickly = isDense(kernel.graph, 1) ? oneByOne : inPasses;
  for (const clique of (maximum ? maximumOnes : quickly)(kernel, leastLevel)) {
    disjoint.add(clique);
    cliques.push(clique);
  }
  return { packed: new Packed({ cliques: toBytes(listCliques(cliques)) }) };
}
