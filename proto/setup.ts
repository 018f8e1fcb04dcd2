import type { OrderedGraph } from "../core/graph/ordered.js";
import type { Problem } from "../core/problem.js";
import { problemOf, variablesIn } from "../core/problems/kinds.js";
import { Setup } from "./index.js";

export function toSetup({ kind, costs, weights }: Problem, graph: string, seed: number): Setup {
  const priced: number[] = [];
  for (let v = 0; v < costs.length; v++) if (costs[v] !== 1) priced.push(v);
  const prices = priced.map((v) => costs[v]);
  return new Setup({ graph, seed, priced, prices, edges: kind === "edges", weights: [...(weights ?? [])] });
}

/** Only the plain problem can begin before all of its graph has come. */
export function needsWholeGraph({ edges, weights }: Setup): boolean {
  return edges || weights.length > 0;
}

export function problemFrom({ edges, weights, priced, prices }: Setup, graph: OrderedGraph): Problem {
  const plain = { kind: edges ? "edges" : "vertices" } as const;
  const definition = weights.length > 0 ? ({ kind: "weights", weights: Float64Array.from(weights) } as const) : plain;
  const costs = new Float64Array(variablesIn(graph, definition)).fill(1);
  for (const [i, v] of priced.entries()) costs[v] = prices[i];
  return problemOf(graph, definition, costs);
}
