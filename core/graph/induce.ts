import { neighboursOf } from "./adjacency.js";
import { type OrderedGraph, withCores } from "./ordering.js";

/** The graph among some vertices, which must ascend. They keep their order, and are numbered from 0. */
export function inducedGraph(graph: OrderedGraph, vertices: readonly number[]): OrderedGraph {
  const places = new Map(vertices.map((v, place) => [v, place]));
  const lists = vertices.map((): number[] => []);
  const innerDegree = new Uint32Array(vertices.length);
  // A hub has far more neighbours than inner ones, so each edge is met from its outer end.
  for (const [place, v] of vertices.entries()) {
    for (const u of neighboursOf(graph, v).subarray(0, graph.innerDegree[v])) {
      const inner = places.get(u);
      if (inner === undefined) continue;
      innerDegree[place] = lists[place].push(inner);
      lists[inner].push(place);
    }
  }
  const offsets = new Uint32Array(vertices.length + 1);
  for (const [place, list] of lists.entries()) offsets[place + 1] = offsets[place] + list.length;
  const neighbours = Uint32Array.from(lists.flat());
  return withCores({ vertices: vertices.length, edges: neighbours.length / 2, offsets, neighbours }, innerDegree);
}
