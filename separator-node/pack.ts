import { DisjointCliques } from "../core/certificate/disjoint.js";
import { renumberCliques } from "../core/certificate/renumber.js";
import { type CliqueList, eachClique, joinLists, listCliques } from "../core/graph/cliques.js";
import { coreSize } from "../core/graph/ordered.js";
import type { Workspace } from "../core/workspace.js";
import { type Pack, Packed, type PackZone, toBytes } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";
import { ZonedGraph } from "./zones/zoned-graph.js";

/** Each pass over the graph takes smaller cliques, down to a level that may rise as they are taken. */
async function* inPasses(
  { kernel, problem, parameters }: Workspace,
  leastLevel: () => number,
  task: Assignment,
): AsyncGenerator<CliqueList> {
  const { descent, anchorsAtOnce } = parameters.packing;
  const left = (problem.kind === "edges" ? kernel.byVertex : kernel.scratch).setPolicy([]);
  for (let level = problem.ceiling; level > leastLevel() && !task.shouldStop(); ) {
    level = Math.max(leastLevel(), Math.floor(level * descent));
    await task.fetchCore(level);
    for (let first = 0; first < coreSize(problem.graph, level); first += anchorsAtOnce) {
      yield kernel.search.takeDisjoint(left, level, first, first + anchorsAtOnce);
      level = Math.max(level, leastLevel());
    }
  }
}

/** Large vertex-disjoint cliques, for as long as more can raise ℓmin. */
export async function pack({ budget, floor }: Pack, task: Assignment): Promise<Outcome<Packed>> {
  const disjoint = new DisjointCliques(task.problem);
  for await (const cliques of inPasses(task, () => Math.max(floor, disjoint.leastLevel(budget)), task)) {
    for (const clique of eachClique(cliques)) disjoint.add(clique);
  }
  return { answer: new Packed({ cliques: toBytes(listCliques(disjoint.cliques)) }) };
}

export async function packZone({ zone, floor }: PackZone, task: Assignment): Promise<Outcome<Packed>> {
  const zoned = task.kept(ZonedGraph);
  const window = zoned.windows.within(zone, floor);
  const lists: CliqueList[] = [];
  for await (const cliques of inPasses(zoned.open(window), () => floor, task)) lists.push(cliques);
  return { answer: new Packed({ cliques: toBytes(renumberCliques(joinLists(lists), window.vertices)) }) };
}
