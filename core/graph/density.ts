import { coreSize, type OrderedGraph } from "./ordered.js";

export interface DensityLimits {
  readonly denseCoreLimit: number;
  readonly denseFrom: number;
}

/** Whether the core that holds the cliques above a level is small, and has a large share of all possible edges. */
export function isDense(graph: OrderedGraph, level: number, { denseCoreLimit, denseFrom }: DensityLimits): boolean {
  const size = coreSize(graph, level);
  if (size === 0 || size > denseCoreLimit) return false;
  return 2 * graph.starts[size] >= denseFrom * size * (size - 1);
}
