// The entry point of each of the `SearchThreads`.

import { parentPort } from "node:worker_threads";
import { cliqueAt } from "../../core/graph/cliques.js";
import { coreSize, type OrderedGraph, type Zoning } from "../../core/graph/ordered.js";
import { Windows } from "../../core/graph/windows.js";
import { PARAMETERS } from "../../core/parameters.js";
import type { Definition } from "../../core/problem.js";
import { problemOf, variablesIn } from "../../core/problems/kinds.js";
import { type Workspace, workspaceFor } from "../../core/workspace.js";
import { WALL_METER } from "../clock.js";
import type { SearchOrder } from "./search-threads.js";
import { unship } from "./shipping.js";

const MILLISECONDS_AT_ONCE = 200;

let whole: Workspace | undefined;

function workspaceOf(graph: OrderedGraph, definition: Definition): Workspace {
  const costs = new Float64Array(variablesIn(graph, definition));
  return workspaceFor(problemOf(graph, definition, costs), PARAMETERS, WALL_METER, 0);
}

/** Tells now and then how many anchors it has passed. */
function cliqueAbove(
  { problem, kernel, follower }: Workspace,
  level: number,
  policy: readonly number[],
  onPause?: (next: number) => void,
): number[] | undefined {
  const point = kernel.scratch.setPolicy(policy);
  for (let first = 0; ; onPause?.(first)) {
    const until = performance.now() + MILLISECONDS_AT_ONCE;
    const control = { shouldStop: () => false, shouldPause: () => performance.now() > until };
    const request = { goal: "integer", level, shard: { first, stride: 1 }, maxCliques: 1, oneLevel: true } as const;
    const { cliques, clear, finished, next } = follower.sweep(point, request, control);
    if (cliques.length > 0) return [...problem.remainsOf(policy)(cliqueAt(cliques, 0))];
    if (!clear) throw new Error("The clique search ended without an answer.");
    if (finished) return undefined;
    first = next;
  }
}

function searchWhole(graph: OrderedGraph, { definition, level, policy, done }: SearchOrder): number[] | undefined {
  whole ??= workspaceOf(graph, definition);
  const anchors = coreSize(graph, whole.problem.sizeAt(level));
  return cliqueAbove(whole, level, policy, (next) => {
    done[0] = next / anchors;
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
        const workspace = workspaceOf(window.graph, order.definition);
        workspace.kernel.search.passOver(window.guests);
        const clique = cliqueAbove(workspace, level, []);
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
