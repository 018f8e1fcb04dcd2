import type { Graph } from "../../core/graph/graph.js";
import type { OrderedGraph } from "../../core/graph/ordered.js";
import { orderGraph } from "../../core/graph/ordering.js";
import { PreparedGraph } from "../../io/prepared/graph.js";
import { disjointUnion, edgesOf, graphOf, randomGraph, randomSource, range } from "./graphs.js";

/** Any zones give right answers, so tests may choose them. */
export function withZonesBy(graph: OrderedGraph, count: number, zoneOf: (v: number) => number): OrderedGraph {
  const zones = new Uint16Array(new SharedArrayBuffer(2 * graph.vertices));
  zones.set(range(graph.vertices).map(zoneOf));
  const weights = range(count).map((zone) => 1 + zones.filter((each) => each === zone).length);
  return { ...graph, zoning: { zoneOf: zones, weights } };
}

/** The zone is chosen by the input's number for the vertex. */
export function zoned(input: Graph, count: number, zoneOf: (u: number) => number): PreparedGraph {
  const ordering = orderGraph(input);
  const graph = withZonesBy(ordering.graph, count, (v) => zoneOf(ordering.original[v]));
  return new PreparedGraph(input, { ...ordering, graph });
}

/** Random communities of one size side by side, with some edges across. */
export function woven(count: number, size: number, density: number, across: number, seed: number): Graph {
  const random = randomSource(seed);
  const anyone = () => Math.floor(random() * count * size);
  const apart = disjointUnion(...range(count).map((i) => randomGraph(size, density, seed + i)));
  return graphOf(count * size, [...edgesOf(apart), ...range(across).map(() => [anyone(), anyone()] as const)]);
}
