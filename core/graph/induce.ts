import { type OrderedGraph, withCores } from "./ordering.js";

/** Calls `visit` with each edge's outer and inner end, in ascending order of the one and then of the other. */
export type EdgeSource = (visit: (v: number, inner: number) => void) => void;

/** The graph of some edges, in the numbering that they have. It goes through them twice. */
export function graphOfEdges(vertices: number, eachEdge: EdgeSource): OrderedGraph {
  const offsets = new Uint32Array(vertices + 1);
  const innerDegree = new Uint32Array(vertices);
  eachEdge((v, inner) => {
    innerDegree[v]++;
    offsets[v + 1]++;
    offsets[inner + 1]++;
  });
  for (let v = 0; v < vertices; v++) offsets[v + 1] += offsets[v];
  const neighbours = new Uint32Array(offsets[vertices]);
  const next = offsets.slice();
  eachEdge((v, inner) => {
    neighbours[next[v]++] = inner;
    neighbours[next[inner]++] = v;
  });
  return withCores({ vertices, edges: neighbours.length / 2, offsets, neighbours }, innerDegree);
}

/** The graph among some vertices. `places` gives each its new number, from 0 and in their order. */
export function inducedGraph(graph: OrderedGraph, places: ReadonlyMap<number, number>): OrderedGraph {
  const { offsets, neighbours, innerDegree } = graph;
  return graphOfEdges(places.size, (visit) => {
    for (const [v, place] of places) {
      for (let at = offsets[v], end = at + innerDegree[v]; at < end; at++) {
        const inner = places.get(neighbours[at]);
        if (inner !== undefined) visit(place, inner);
      }
    }
  });
}
