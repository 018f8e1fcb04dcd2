import { inducedGraph } from "./induce.js";
import { innerOf, type OrderedGraph, presentCore } from "./ordered.js";
import type { Window } from "./windows.js";

/**
 * The window that has every clique above the level through one of the `centres`, once the rest of the policy is gone.
 * No list gives a vertex's outer neighbours, so this reads the whole core.
 */
export function surroundingsOf(
  graph: OrderedGraph,
  centres: readonly number[],
  policy: readonly number[],
  level: number,
): Window {
  const { starts, inner } = graph;
  const size = presentCore(graph, level);
  const inside = centres.filter((v) => v < size);
  const isCentre = new Uint8Array(Math.ceil(size / 8));
  for (const v of inside) isCentre[v >> 3] |= 1 << (v & 7);
  const near = new Set(inside.flatMap((v) => [...innerOf(graph, v)]));
  for (let v = 0; v < size; v++) {
    let touches = 0;
    for (let at = starts[v], end = starts[v + 1]; at < end; at++)
      touches |= isCentre[inner[at] >> 3] >> (inner[at] & 7);
    if (touches & 1) near.add(v);
  }
  for (const v of policy) near.delete(v);
  const vertices = Uint32Array.from([...near, ...inside]).sort();
  return { graph: inducedGraph(graph, [...vertices]), vertices, guests: [] };
}
