import { innerOf, type OrderedGraph, orderedGraphOf } from "./ordered.js";

/** The graph among some vertices, which must ascend. They keep their order, and are numbered from 0. */
export function inducedGraph(graph: OrderedGraph, vertices: readonly number[]): OrderedGraph {
  const places = new Map(vertices.map((v, place) => [v, place]));
  const starts = new Uint32Array(vertices.length + 1);
  const inner: number[] = [];
  for (const [place, v] of vertices.entries()) {
    for (const u of innerOf(graph, v)) {
      const known = places.get(u);
      if (known !== undefined) inner.push(known);
    }
    starts[place + 1] = inner.length;
  }
  return orderedGraphOf(starts, Uint32Array.from(inner));
}
