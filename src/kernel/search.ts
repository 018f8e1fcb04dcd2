import { type CliqueList, joinLists, NO_CLIQUES } from "../graph/cliques.js";
import { coreSize, type OrderedGraph } from "../graph/ordering.js";
import type { Kernel } from "./kernel.js";

// Clique searches under the policy or point that the kernel holds.

const GOALS = { integer: 0, fractional: 1, largest: 2, repair: 3 } as const;
const UNLIMITED = 2 ** 31 - 1;
/** The tabu search keeps a bit matrix of the core and visits all of it at each step. */
const DENSE_CORE_LIMIT = 4096;
const DENSE_FROM = 0.3;
const WARM_START = { tabuSteps: 5000, greedyRoots: 256 };

/** The roots `first`, `first` + `stride`, and so on. Each clique belongs to the shard of its last vertex. */
export interface Shard {
  readonly first: number;
  readonly stride: number;
}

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
  /** The least violation of a fractional point that is worth a cut. */
  readonly margin?: number;
  readonly budget?: number;
}

export interface Sweep {
  /** Maximal in the whole graph, removed vertices included. */
  readonly cliques: CliqueList;
  /** The shard's first root that was not searched. */
  readonly next: number;
  readonly finished: boolean;
  /** No root before `next` has a clique above `level` left. Only this proves anything. */
  readonly clear: boolean;
  readonly level: number;
}

/** The exact search, IMCQ, over the roots of a shard. */
export function sweep(kernel: Kernel, request: SweepRequest): Sweep {
  const { exports } = kernel;
  const { first, stride } = request.shard ?? { first: 0, stride: 1 };
  const end = kernel.load(request.level);
  exports.clearFound();
  exports.notePolicy();
  const { nodesPerRoot = 0, maxCliques = UNLIMITED, margin = 0, budget = 0 } = request;
  exports.configureSweep(nodesPerRoot, maxCliques, margin, budget);
  const next = exports.sweep(GOALS[request.goal], request.level, first, stride, end);
  const clear = exports.unsettled.value === 0;
  return { cliques: kernel.found(), next, finished: next >= end, clear, level: exports.sweepLevel.value };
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

/** Ever larger cliques of present vertices, found quickly and with no proof, and the size of the last. */
export function quickLargest(
  kernel: Kernel,
  level: number,
  tabuSteps: number,
  greedyRoots = UNLIMITED,
): { cliques: CliqueList; size: number } {
  const end = Math.min(kernel.load(level), greedyRoots);
  kernel.exports.clearFound();
  const greedy = kernel.exports.greedyLargest(level, end);
  if (isDense(kernel.graph, greedy)) {
    kernel.exports.tabuSearch(kernel.load(greedy), greedy + 0.5, tabuSteps, UNLIMITED, true);
  }
  const cliques = kernel.found();
  return { cliques, size: cliques.length === 0 ? level : sizeLeft(kernel, lastClique(cliques)) };
}

/** A first look at the deepest core tells how much of the graph need never be copied into the kernel. */
function warmStart(kernel: Kernel): { cliques: CliqueList; size: number } {
  const { tabuSteps, greedyRoots } = WARM_START;
  const deepest = kernel.load(kernel.graph.degeneracy);
  const size = kernel.exports.greedyLargest(0, Math.min(deepest, greedyRoots));
  // Those cliques may not be maximal outside that core, so they are dropped and found again.
  return quickLargest(kernel, Math.max(0, size - 1), tabuSteps, greedyRoots);
}

/** Ever larger cliques above `level` in a shard. From level 0, the quick searches give the exact one its start. */
export function largestClique(kernel: Kernel, level: number, shard?: Shard): Sweep {
  const start = level === 0 ? warmStart(kernel) : { cliques: NO_CLIQUES, size: level };
  const found = sweep(kernel, { goal: "largest", level: start.size, shard });
  return { ...found, cliques: joinLists([start.cliques, found.cliques]) };
}

export function lastClique(cliques: CliqueList): Uint32Array {
  let last = 0;
  for (let at = 0; at < cliques.length; at += cliques[at] + 1) last = at;
  return cliques.subarray(last + 1);
}

/** Greedy vertex-disjoint cliques above the level. Their vertices are removed from the kernel's policy. */
export function takeDisjoint(kernel: Kernel, level: number): CliqueList {
  const end = kernel.load(level);
  kernel.exports.clearFound();
  kernel.exports.greedyDisjoint(level, end);
  return kernel.found();
}
