import { DisjointCliques } from "../core/certificate/disjoint.js";
import { eachClique, listCliques } from "../core/graph/cliques.js";
import { coreSize } from "../core/graph/ordering.js";
import type { Control, Kernel } from "../core/kernel/kernel.js";
import type { Point } from "../core/kernel/point.js";
import { isDense, lastClique } from "../core/kernel/search.js";
import { type Pack, Packed, toBytes } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

const TABU_STEPS = 2000;
/** In a sparse graph each pass takes the cliques above this share of the last pass's level. */
const DESCENT = 0.75;
/** Between calls a pass learns that ℓmin has risen, and then leaves the cliques that are no larger. */
const ANCHORS_A_CALL = 512;

/** Removes the clique's vertices that are still present, and returns them. */
function takeLeft({ presence }: Point, clique: Uint32Array): Uint32Array {
  const left = clique.filter((v) => presence[v] > 0);
  for (const v of left) presence[v] = 0;
  return left;
}

/** Takes the largest clique that a quick search finds, again and again, while that raises ℓmin. */
function* oneByOne({ search, scratch }: Kernel, leastLevel: () => number, control: Control): Generator<Uint32Array> {
  while (!control.shouldStop()) {
    const { cliques } = search.quickLargest(scratch, { level: leastLevel(), tabuSteps: TABU_STEPS }, control);
    if (cliques.length === 0) return;
    yield takeLeft(scratch, lastClique(cliques));
  }
}

function* inPasses(
  { graph, search, scratch }: Kernel,
  leastLevel: () => number,
  control: Control,
): Generator<Uint32Array> {
  for (let level = graph.degeneracy + 1; level > leastLevel() && !control.shouldStop(); ) {
    level = Math.max(leastLevel(), Math.floor(level * DESCENT));
    for (let first = 0; first < coreSize(graph, level); first += ANCHORS_A_CALL) {
      yield* eachClique(search.takeDisjoint(scratch, level, first, first + ANCHORS_A_CALL));
      level = Math.max(level, leastLevel());
    }
  }
}

/** Large vertex-disjoint cliques, for ℓmin. */
export function pack({ budget, floor }: Pack, task: Assignment): Outcome<Packed> {
  const { kernel } = task;
  const disjoint = new DisjointCliques(kernel.costs);
  kernel.scratch.setPolicy([]);
  const leastLevel = (): number => Math.max(floor, disjoint.leastLevel(budget));
  for (const clique of (isDense(kernel.graph, 1) ? oneByOne : inPasses)(kernel, leastLevel, task)) disjoint.add(clique);
  return { answer: new Packed({ cliques: toBytes(listCliques(disjoint.cliques)) }) };
}
