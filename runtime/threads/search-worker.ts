// The entry point of each of the `SearchThreads`.

import { parentPort } from "node:worker_threads";
import { coreSize, type OrderedGraph, type Zoning } from "../../core/graph/ordered.js";
import { Windows } from "../../core/graph/windows.js";
import { Kernel } from "../../core/kernel/kernel.js";
import { lastClique } from "../../core/kernel/search.js";
import { PARAMETERS } from "../../core/parameters.js";
import { WALL_METER } from "../clock.js";
import type { SearchOrder } from "./search-threads.js";
import { unship } from "./shipping.js";

const MILLISECONDS_AT_ONCE = 200;

let whole: Kernel | undefined;

function kernelOf(graph: OrderedGraph): Kernel {
  return new Kernel(graph, new Float64Array(graph.vertices), 0, WALL_METER, PARAMETERS.kernel);
}

/** Searches at the kernel's scratch point, and tells now and then how many anchors it has passed. */
function cliqueAbove(
  { search, scratch }: Kernel,
  level: number,
  onPause?: (next: number) => void,
): number[] | undefined {
  for (let first = 0; ; onPause?.(first)) {
    const until = performance.now() + MILLISECONDS_AT_ONCE;
    const control = { shouldStop: () => false, shouldPause: () => performance.now() > until };
    const request = { goal: "integer", level, shard: { first, stride: 1 }, maxCliques: 1, oneLevel: true } as const;
    const { cliques, clear, finished, next } = search.sweep(scratch, request, control);
    const { presence } = scratch;
    if (cliques.length > 0) return [...lastClique(cliques)].filter((v) => presence[v] > 0);
    if (!clear) throw new Error("The clique search ended without an answer.");
    if (finished) return undefined;
    first = next;
  }
}

function searchWhole(graph: OrderedGraph, { level, policy, done }: SearchOrder): number[] | undefined {
  whole ??= kernelOf(graph);
  whole.scratch.setPolicy(policy);
  return cliqueAbove(whole, level, (next) => {
    done[0] = next / coreSize(graph, level);
  });
}

/** The threads take zones from one counter. */
function searchZones(graph: OrderedGraph, zoning: Zoning, order: SearchOrder): number[] | undefined {
  const { level, policy, nextZone, done } = order;
  const total = zoning.weights.reduce((sum, weight) => sum + weight, 0);
  const windows = new Windows(graph, zoning, PARAMETERS.zones.mostWindowEdges, WALL_METER);
  return windows.without(policy, () => {
    for (let zone = Atomics.add(nextZone, 0, 1); zone < zoning.weights.length; zone = Atomics.add(nextZone, 0, 1)) {
      for (const window of windows.covering(zone, level)) {
        const kernel = kernelOf(window.graph);
        kernel.search.passOver(window.guests);
        const clique = cliqueAbove(kernel, level);
        if (clique) return clique.map((v) => window.vertices[v]);
      }
      done[0] += zoning.weights[zone] / total;
    }
    return undefined;
  });
}

parentPort?.on("message", (order: SearchOrder) => {
  const graph = unship(order.graph);
  parentPort?.postMessage(graph.zoning ? searchZones(graph, graph.zoning, order) : searchWhole(graph, order));
});
