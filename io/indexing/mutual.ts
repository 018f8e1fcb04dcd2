import type { Adjacency } from "../../core/graph/adjacency.js";

/** Where v stands among the neighbours of u. The edge must exist. */
function arcOf({ offsets, neighbours }: Adjacency, u: number, v: number): number {
  let low = offsets[u];
  for (let high = offsets[u + 1] - 1; low < high; ) {
    const middle = (low + high) >>> 1;
    if (neighbours[middle] < v) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The edges of `graph` that `chunks`, the pairs of vertices it was made from, list in both directions. */
export function keepMutual(graph: Adjacency, chunks: readonly Int32Array[]): Adjacency {
  const listed = new Uint8Array(graph.neighbours.length);
  for (const pairs of chunks) {
    for (let i = 0; i < pairs.length; i += 2) {
      if (pairs[i] !== pairs[i + 1]) listed[arcOf(graph, pairs[i], pairs[i + 1])] = 1;
    }
  }
  // Every edge is listed at least one way, so the arcs beyond one for each edge count the mutual ones.
  const edges = listed.reduce((sum, mark) => sum + mark, 0) - graph.edges;
  const offsets = new Uint32Array(graph.vertices + 1);
  const neighbours = new Uint32Array(2 * edges);
  for (let u = 0, kept = 0; u < graph.vertices; offsets[++u] = kept) {
    for (let arc = graph.offsets[u]; arc < graph.offsets[u + 1]; arc++) {
      const v = graph.neighbours[arc];
      if (listed[arc] && listed[arcOf(graph, v, u)]) neighbours[kept++] = v;
    }
  }
  return { vertices: graph.vertices, edges, offsets, neighbours };
}
