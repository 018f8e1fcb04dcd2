import { between, inStages, type Stages } from "../stages.js";
import type { Adjacency } from "./adjacency.js";
import type { Ordering } from "./ordering.js";

export function offsetsOf({ graph, rank }: Ordering): Uint32Array {
  const offsets = new Uint32Array(graph.vertices + 1);
  for (let u = 0; u < graph.vertices; u++) offsets[u + 1] = offsets[u] + graph.degrees[rank[u]];
  return offsets;
}

/** The graph that was ordered, with each edge at both ends. */
export function* inputOf(ordering: Ordering): Stages<Adjacency> {
  const { vertices, edges, starts, inner } = ordering.graph;
  const { original } = ordering;
  const offsets = offsetsOf(ordering);
  const neighbours = new Uint32Array(2 * edges);
  const next = offsets.slice();
  const spread = (v: number): void => {
    for (let at = starts[v], u = original[v]; at < starts[v + 1]; at++) {
      const other = original[inner[at]];
      neighbours[next[u]++] = other;
      neighbours[next[other]++] = u;
    }
  };
  yield* between(0, 0.6, inStages(starts, spread));
  yield* between(
    0.6,
    1,
    inStages(offsets, (u) => void neighbours.subarray(offsets[u], offsets[u + 1]).sort()),
  );
  return { vertices, edges, offsets, neighbours };
}
