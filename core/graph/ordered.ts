import { type Adjacency, sharedArray } from "./adjacency.js";

/**
 * A graph numbered from its deepest core outwards, so that every core is a prefix of the vertices. Each edge is listed
 * at its outer end only. The roles and their messages know vertices by these numbers.
 *
 * The arrays that have an entry for each vertex or edge lie in memory that threads share.
 */
export interface OrderedGraph {
  readonly vertices: number;
  readonly edges: number;
  /** The neighbours of v that have a lower number are `inner[starts[v]]` up to `inner[starts[v + 1]]`, ascending. */
  readonly starts: Uint32Array;
  readonly inner: Uint32Array;
  /** These count the outer neighbours too. */
  readonly degrees: Uint32Array;
  /** No vertex has more inner neighbours. */
  readonly degeneracy: number;
  /** The number of vertices in each core, from the 0-core to the deepest. */
  readonly coreSizes: Uint32Array;
  /** Only a large graph that falls into loosely joined groups has one. */
  readonly partition?: Partition;
}

/** Splits the vertices into parts, so that few large cliques lie in more than one. */
export interface Partition {
  /** For each vertex. */
  readonly partOf: Uint16Array;
  /** For each part, about how much work it is, counted in edges. They descend. */
  readonly weights: readonly number[];
}

export function innerOf({ starts, inner }: OrderedGraph, v: number): Uint32Array {
  return inner.subarray(starts[v], starts[v + 1]);
}

/** Only this many first vertices can lie in a clique larger than `level`. */
export function coreSize(graph: OrderedGraph, level: number): number {
  return level > graph.degeneracy ? 0 : graph.coreSizes[level];
}

function degreesOf(starts: Uint32Array, inner: Uint32Array): Uint32Array {
  const degrees = sharedArray(starts.length - 1);
  for (let v = 0; v < degrees.length; v++) degrees[v] = starts[v + 1] - starts[v];
  for (let at = 0; at < inner.length; at++) degrees[inner[at]]++;
  return degrees;
}

/** The graph of these lists of inner neighbours. */
export function orderedGraphOf(
  starts: Uint32Array,
  inner: Uint32Array,
  degrees = degreesOf(starts, inner),
): OrderedGraph {
  const vertices = starts.length - 1;
  const sizes = [vertices];
  for (let v = vertices - 1; v >= 0; v--) {
    while (sizes.length <= starts[v + 1] - starts[v]) sizes.push(v + 1);
  }
  const coreSizes = Uint32Array.from(sizes);
  return { vertices, edges: starts[vertices], starts, inner, degrees, degeneracy: sizes.length - 1, coreSizes };
}

/** The same graph with each edge at both ends. */
export function adjacencyOf({ vertices, edges, starts, inner, degrees }: OrderedGraph): Adjacency {
  const offsets = new Uint32Array(vertices + 1);
  for (let v = 0; v < vertices; v++) offsets[v + 1] = offsets[v] + degrees[v];
  // A vertex gets its inner neighbours before any later vertex adds itself, so every list ends up sorted.
  const neighbours = new Uint32Array(2 * edges);
  const next = offsets.slice();
  for (let v = 0; v < vertices; v++) {
    for (let at = starts[v]; at < starts[v + 1]; at++) {
      neighbours[next[v]++] = inner[at];
      neighbours[next[inner[at]]++] = v;
    }
  }
  return { vertices, edges, offsets, neighbours };
}
