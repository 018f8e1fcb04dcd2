// The order in which checkpoints of versions 1 to 4 number the vertices. They cannot be read without exactly this one.

import type { Adjacency } from "../../core/graph/adjacency.js";
import { smallestLast } from "../../core/graph/smallest-last.js";

/** A graph of so many vertices was first numbered breadth first, and peeled in groups of whole components. */
const REGROUPING = { fromVertices: 2 ** 18, leastGroup: 2 ** 12 };

interface Regrouped {
  readonly graph: Adjacency;
  /** The input's number for each new one. */
  readonly source: Uint32Array;
  readonly ends: number[];
}

/** The lists keep the order that they had. */
function regroup(input: Adjacency): Regrouped {
  const { vertices, edges } = input;
  const graph = { vertices, edges, offsets: new Uint32Array(vertices + 1), neighbours: new Uint32Array(2 * edges) };
  const numbers = new Int32Array(vertices).fill(-1);
  const source = new Uint32Array(vertices);
  const ends: number[] = [];
  let met = 0;
  const numberOf = (u: number): number => {
    if (numbers[u] < 0) {
      source[met] = u;
      numbers[u] = met++;
    }
    return numbers[u];
  };
  for (let seed = 0, v = 0, to = 0; v < vertices; seed++) {
    for (numberOf(seed); v < met; graph.offsets[++v] = to) {
      for (let at = input.offsets[source[v]]; at < input.offsets[source[v] + 1]; at++) {
        graph.neighbours[to++] = numberOf(input.neighbours[at]);
      }
    }
    if (v - (ends.at(-1) ?? 0) >= REGROUPING.leastGroup || v === vertices) ends.push(v);
  }
  return { graph, source, ends };
}

/** The graph's own number for each vertex of such a checkpoint. */
export function legacyOrder(input: Adjacency): Uint32Array {
  if (input.vertices < REGROUPING.fromVertices) return smallestLast(input).order.reverse();
  const { graph, source, ends } = regroup(input);
  const { order, left } = smallestLast(graph, ends);
  // The groups' orders were merged by coreness, each keeping its own.
  const shells: number[][] = [];
  for (const [group, end] of ends.entries()) {
    for (let i = ends[group - 1] ?? 0, coreness = 0; i < end; i++) {
      coreness = Math.max(coreness, left[order[i]]);
      shells[coreness] ??= [];
      shells[coreness].push(source[order[i]]);
    }
  }
  return Uint32Array.from(shells.flat()).reverse();
}
