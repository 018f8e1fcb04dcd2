import { coreSize, innerOf, type OrderedGraph } from "./ordered.js";

/**
 * Part of a clique search: the anchors `first`, `first` + `stride`, and so on, where a clique's anchor is its last vertex.
 * A shard with `fixed` vertices lies inside the search of one anchor, `fixed[0]`. It has the cliques that hold all of
 * those and otherwise lie in `among`, and its own anchors are places in that list.
 */
export interface Shard {
  readonly first: number;
  readonly stride: number;
  readonly fixed?: readonly number[];
  readonly among?: readonly number[];
  /** It counts zones in place of anchors, and has all the anchors of each. */
  readonly ofZones?: boolean;
}

export const WHOLE_GRAPH: Shard = { first: 0, stride: 1 };

/** The first anchor that no shard of this kind needs to search for cliques above the level. */
export function anchorsEnd(graph: OrderedGraph, { fixed = [], among = [], ofZones }: Shard, level: number): number {
  if (ofZones && coreSize(graph, level) > 0) return graph.zoning?.weights.length ?? 0;
  return fixed.length > 0 ? among.length : coreSize(graph, level);
}

/** Where each vertex stands among the anchor's inner neighbours, or −1. */
export function placesAround(graph: OrderedGraph, anchor: number, vertices: readonly number[]): number[] {
  const places = new Map(Array.from(innerOf(graph, anchor), (v, place) => [v, place]));
  return vertices.map((v) => places.get(v) ?? -1);
}
