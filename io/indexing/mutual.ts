import type { Adjacency } from "../../core/graph/adjacency.js";
import { between, inStages, type Stages } from "../../core/stages.js";
import { discard } from "./scrap.js";

/** Where v stands among the neighbours of u. The edge must exist. */
function arcOf({ offsets, neighbours }: Adjacency, u: number, v: number): number {
  let low = offsets[u];
  for (let high = offsets[u + 1] - 1; low < high; ) {
    const middle = low + ((high - low) >> 1);
    if (neighbours[middle] < v) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The edges of `graph` that `chunks`, the pairs of vertices it was made from, list in both directions. */
export function* keepMutual(graph: Adjacency, chunks: readonly Int32Array[]): Stages<Adjacency> {
  const listed = new Uint8Array(graph.neighbours.length);
  for (const [place, pairs] of chunks.entries()) {
    for (let i = 0; i < pairs.length; i += 2) {
      if (pairs[i] !== pairs[i + 1]) listed[arcOf(graph, pairs[i], pairs[i + 1])] = 1;
    }
    discard(pairs);
    yield (0.5 * place) / chunks.length;
  }
  // Every edge is listed at least one way, so the arcs beyond one for each edge count the mutual ones.
  const edges = listed.reduce((sum, mark) => sum + mark, 0) - graph.edges;
  const offsets = new Uint32Array(graph.vertices + 1);
  const neighbours = new Uint32Array(2 * edges);
  const keep = (u: number): void => {
    let kept = offsets[u];
    for (let arc = graph.offsets[u]; arc < graph.offsets[u + 1]; arc++) {
      const v = graph.neighbours[arc];
      if (listed[arc] && listed[arcOf(graph, v, u)]) neighbours[kept++] = v;
    }
    offsets[u + 1] = kept;
  };
  yield* between(0.5, 1, inStages(graph.offsets, keep));
  return { vertices: graph.vertices, edges, offsets, neighbours };
}
