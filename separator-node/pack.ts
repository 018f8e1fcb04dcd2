import { DisjointCliques } from "../core/certificate/disjoint.js";
import { eachClique, listCliques } from "../core/graph/cliques.js";
import { coreSize } from "../core/graph/ordering.js";
import type { Point } from "../core/kernel/point.js";
import { lastClique } from "../core/kernel/search.js";
import { profileOf } from "../core/parameters.js";
import { type Pack, Packed, toBytes } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** Removes the clique's vertices that are still present, and returns them. */
function takeLeft({ presence }: Point, clique: Uint32Array): Uint32Array {
  const left = clique.filter((v) => presence[v] > 0);
  for (const v of left) presence[v] = 0;
  return left;
}

/** Takes the largest clique that a quick search finds, again and again, while that raises ℓmin. */
function* oneByOne(task: Assignment, leastLevel: () => number): Generator<Uint32Array> {
  const { search, scratch } = task.kernel;
  while (!task.shouldStop()) {
    const { cliques } = search.quickLargest(scratch, { level: leastLevel() }, task);
    if (cliques.length === 0) return;
    yield takeLeft(scratch, lastClique(cliques));
  }
}

function* inPasses(task: Assignment, leastLevel: () => number): Generator<Uint32Array> {
  const { graph, search, scratch } = task.kernel;
  const { descent, anchorsAtOnce } = task.parameters.packing;
  for (let level = graph.degeneracy + 1; level > leastLevel() && !task.shouldStop(); ) {
    level = Math.max(leastLevel(), Math.floor(level * descent));
    for (let first = 0; first < coreSize(graph, level); first += anchorsAtOnce) {
      yield* eachClique(search.takeDisjoint(scratch, level, first, first + anchorsAtOnce));
      level = Math.max(level, leastLevel());
    }
  }
}

/** Large vertex-disjoint cliques, for ℓmin. */
export function pack({ budget, floor }: Pack, task: Assignment): Outcome<Packed> {
  const disjoint = new DisjointCliques(task.problem);
  task.kernel.scratch.setPolicy([]);
  const leastLevel = (): number => Math.max(floor, disjoint.leastLevel(budget));
  for (const clique of (profileOf(task, 1).packsInPasses ? inPasses : oneByOne)(task, leastLevel)) disjoint.add(clique);
  return { answer: new Packed({ cliques: toBytes(listCliques(disjoint.cliques)) }) };
}
