import { type CliqueList, eachClique, joinLists, listCliques, NO_CLIQUES } from "../graph/cliques.js";
import { coreSize, type OrderedGraph } from "../graph/ordering.js";
import { placesAround, rootsEnd, type Shard, WHOLE_GRAPH } from "../graph/shard.js";
import type { Kernel } from "./kernel.js";

// Clique searches under the policy or point that the kernel holds.

const GOALS = { integer: 0, fractional: 1, largest: 2, repair: 3 } as const;
const UNLIMITED = 2 ** 31 - 1;
/** The tabu search keeps a bit matrix of the core and visits all of it at each step. */
const DENSE_CORE_LIMIT = 4096;
const DENSE_FROM = 0.3;
const WARM_START = { tabuSteps: 5000, greedyRoots: 256 };

export interface SweepRequest {
  /**
   * `integer` and `fractional` take one clique above the level from each root. `largest` raises the level
   * to each clique found. `repair` adds vertices to the local search's policy, within `budget`, to break them.
   */
  readonly goal: keyof typeof GOALS;
  readonly level: number;
  readonly shard?: Shard;
  readonly maxCliques?: number;
  /** Give up on a root after this many nodes. */
  readonly nodesPerRoot?: number;
  /** At a pause, split a root's search where it has taken this many nodes. Without it, the root is finished first. */
  readonly splitFrom?: number;
  /** The least violation of a fractional point that is worth a cut. */
  readonly margin?: number;
  readonly budget?: number;
}

export interface Sweep {
  /** Maximal in the whole graph, removed vertices included. */
  readonly cliques: CliqueList;
  /** The shard's first root that was not searched. */
  readonly next: number;
  /** What is left of the last root before `next`, the smallest part first. */
  readonly parts: Shard[];
  readonly finished: boolean;
  /** Outside the `parts`, no root before `next` has a clique above `level` left. Only this proves anything. */
  readonly clear: boolean;
  readonly level: number;
}

function partsLeft(kernel: Kernel): Shard[] {
  const lists = Array.from(eachClique(kernel.list(kernel.exports.parts.value)), (list) => [...list]);
  const parts: Shard[] = [];
  for (let at = 0; at < lists.length; at += 3) {
    const [fixed, settled, branches] = lists.slice(at, at + 3);
    if (branches.length > 0)
      parts.unshift({ first: settled.length, stride: 1, fixed, among: [...settled, ...branches] });
  }
  return parts;
}

/** The exact search, IMCQ, over the roots of a shard. */
export function sweep(kernel: Kernel, request: SweepRequest): Sweep {
  const { exports } = kernel;
  const { shard = WHOLE_GRAPH, splitFrom = 0 } = request;
  const { first, stride, fixed: [root = -1, ...fixed] = [], among = [] } = shard;
  const end = rootsEnd(kernel.graph, shard, request.level);
  kernel.load(request.level);
  if (root >= 0) kernel.setList(exports.partPlaces.value, placesAround(kernel.graph, root, [...fixed, ...among]));
  exports.configureParts(root, fixed.length, splitFrom);
  exports.clearFound();
  exports.notePolicy();
  const { nodesPerRoot = 0, maxCliques = UNLIMITED, margin = 0, budget = 0 } = request;
  exports.configureSweep(nodesPerRoot, maxCliques, margin, budget);
  const next = exports.sweep(GOALS[request.goal], request.level, first, stride, end);
  const clear = exports.unsettled.value === 0;
  const parts = partsLeft(kernel);
  const finished = next >= end && parts.length === 0;
  return { cliques: kernel.found(), next, parts, finished, clear, level: exports.sweepLevel.value };
}

/** Builds the roots' matrices from the deepest core outwards, until it is stopped. Sweeps then find them ready. */
export function prepareSweeps(kernel: Kernel): void {
  for (let level = kernel.graph.degeneracy; level > 1; level--) {
    if (!kernel.exports.prepareRoots(coreSize(kernel.graph, level + 1), kernel.load(level))) return;
  }
}

/** Whether the level's core is small and dense enough for the tabu search to beat a sweep. */
export function isDense(graph: OrderedGraph, level: number): boolean {
  const size = coreSize(graph, level);
  if (size === 0 || size > DENSE_CORE_LIMIT) return false;
  let edges = 0;
  for (let v = 0; v < size; v++) edges += graph.innerDegree[v];
  return 2 * edges >= DENSE_FROM * size * (size - 1);
}

export interface TabuRequest {
  readonly level: number;
  readonly steps: number;
  readonly maxCliques?: number;
  readonly margin?: number;
  /** Each clique must be larger than the one before. */
  readonly rising?: boolean;
}

/** Maximal cliques that exceed the level, perhaps with repeats. Call only where `isDense` holds. */
export function tabuSearch(kernel: Kernel, request: TabuRequest): CliqueList {
  const { level, steps, maxCliques = UNLIMITED, margin = 0.5, rising = false } = request;
  const end = kernel.load(level);
  kernel.exports.clearFound();
  kernel.exports.tabuSearch(end, level + margin, steps, maxCliques, rising);
  return kernel.found();
}

/** How many of a clique's vertices the kernel's policy leaves. */
export function sizeLeft(kernel: Kernel, clique: Uint32Array): number {
  const presence = kernel.presence;
  return clique.reduce((size, v) => size + Number(presence[v] > 0), 0);
}

/** Ever larger cliques of present vertices, found quickly and with no proof, and the size of the last. It may stop at `enough`. */
export function quickLargest(
  kernel: Kernel,
  level: number,
  tabuSteps: number,
  { greedyRoots = UNLIMITED, enough = UNLIMITED } = {},
): { cliques: CliqueList; size: number } {
  const end = Math.min(kernel.load(level), greedyRoots);
  kernel.exports.clearFound();
  const greedy = kernel.exports.greedyLargest(level, end, enough);
  if (greedy < enough && isDense(kernel.graph, greedy)) {
    kernel.exports.tabuSearch(kernel.load(greedy), greedy + 0.5, tabuSteps, UNLIMITED, true);
  }
  const cliques = kernel.found();
  return { cliques, size: cliques.length === 0 ? level : sizeLeft(kernel, lastClique(cliques)) };
}

/** A first look at the deepest core tells how much of the graph need never be copied into the kernel. */
function warmStart(kernel: Kernel): { cliques: CliqueList; size: number } {
  const { tabuSteps, greedyRoots } = WARM_START;
  const deepest = kernel.load(kernel.graph.degeneracy);
  kernel.exports.clearFound();
  const size = kernel.exports.greedyLargest(0, Math.min(deepest, greedyRoots), UNLIMITED);
  const cliques = listCliques(size > 0 ? [lastClique(kernel.found())] : []);
  // That clique may not be maximal outside that core, so it serves only if none as large is found again.
  const again = quickLargest(kernel, Math.max(0, size - 1), tabuSteps, { greedyRoots });
  return again.size >= size ? again : { cliques, size };
}

/** Ever larger cliques above `level` in a shard. From level 0, the quick searches give the exact one its start. */
export function largestClique(
  kernel: Kernel,
  level: number,
  scope: Pick<SweepRequest, "shard" | "splitFrom"> = {},
): Sweep {
  const start = level === 0 ? warmStart(kernel) : { cliques: NO_CLIQUES, size: level };
  const found = sweep(kernel, { goal: "largest", level: start.size, ...scope });
  return { ...found, cliques: joinLists([start.cliques, found.cliques]) };
}

export function lastClique(cliques: CliqueList): Uint32Array {
  let last = 0;
  for (let at = 0; at < cliques.length; at += cliques[at] + 1) last = at;
  return cliques.subarray(last + 1);
}

/** Greedy vertex-disjoint cliques above the level, from a range of roots. Their vertices are removed from the kernel's policy. */
export function takeDisjoint(kernel: Kernel, level: number, first = 0, end = Infinity): CliqueList {
  const core = kernel.load(level);
  kernel.exports.clearFound();
  kernel.exports.greedyDisjoint(level, first, Math.min(end, core));
  return kernel.found();
}
