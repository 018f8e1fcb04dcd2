import type { OrderedGraph } from "../../core/graph/ordered.js";

/** A graph as it is posted to a thread. A view's length travels in 32 bits, too few for the lists of a huge one. */
export type ShippedGraph = Omit<OrderedGraph, "inner"> & { readonly inner: ArrayBufferLike };

export function ship(graph: OrderedGraph): ShippedGraph {
  return { ...graph, inner: graph.inner.buffer };
}

export function unship(graph: ShippedGraph): OrderedGraph {
  return { ...graph, inner: new Uint32Array(graph.inner, 0, graph.edges) };
}
