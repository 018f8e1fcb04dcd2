import { type Adjacency, degree, sharedArray } from "./adjacency.js";

/**
 * A graph renumbered from its deepest core outwards: the reverse of a degeneracy order. Every core is a
 * prefix of the vertices. The roles and their messages know vertices by these numbers only.
 */
export interface OrderedGraph extends Adjacency {
  /** How many neighbours have a lower number. They come first in the vertex's list. */
  readonly innerDegree: Uint32Array;
  readonly degeneracy: number;
  /** The number of vertices in each core, from the 0-core to the deepest. */
  readonly coreSizes: Uint32Array;
}

export interface Ordering {
  readonly graph: OrderedGraph;
  /** The input's number for each ordered vertex. */
  readonly original: Uint32Array;
  /** The ordered number for each of the input's vertices. */
  readonly rank: Uint32Array;
}

/** Only this many first vertices can lie in a clique larger than `level`. */
export function coreSize(graph: OrderedGraph, level: number): number {
  return level > graph.degeneracy ? 0 : graph.coreSizes[level];
}

/** Each vertex's place when one of least degree is taken out again and again. */
function eliminate({ vertices, offsets, neighbours }: Adjacency): Uint32Array {
  const degrees = new Int32Array(vertices);
  const bucketStart = new Uint32Array(vertices + 2);
  for (let v = 0; v < vertices; v++) {
    degrees[v] = offsets[v + 1] - offsets[v];
    bucketStart[degrees[v]]++;
  }
  for (let d = 1; d < vertices; d++) bucketStart[d] += bucketStart[d - 1];
  const order = new Uint32Array(vertices);
  const place = new Uint32Array(vertices);
  for (let v = 0; v < vertices; v++) {
    place[v] = --bucketStart[degrees[v]];
    order[place[v]] = v;
  }
  const takeOut = (i: number): void => {
    const v = order[i];
    bucketStart[degrees[v]] = i + 1;
    if (degrees[v] > 0) bucketStart[degrees[v] - 1] = i + 1;
    for (let at = offsets[v], end = offsets[v + 1]; at < end; at++) {
      const u = neighbours[at];
      const from = place[u];
      if (from < i) continue;
      const to = bucketStart[degrees[u]--]++;
      const displaced = order[to];
      order[from] = displaced;
      place[displaced] = from;
      order[to] = u;
      place[u] = to;
    }
  };
  for (let i = 0; i < vertices; i++) takeOut(i);
  return place;
}

/** Adds the cores to a graph that is already numbered as an `OrderedGraph` must be. */
export function withCores(graph: Adjacency, innerDegree: Uint32Array): OrderedGraph {
  const sizes = [graph.vertices];
  for (let v = graph.vertices - 1; v >= 0; v--) {
    while (sizes.length <= innerDegree[v]) sizes.push(v + 1);
  }
  const { vertices, edges, offsets, neighbours } = graph;
  const coreSizes = Uint32Array.from(sizes);
  return { vertices, edges, offsets, neighbours, innerDegree, degeneracy: sizes.length - 1, coreSizes };
}

/** Checkpoints hold ordered numbers, so the order that this gives for a graph must never change. */
export function orderGraph(input: Adjacency): Ordering {
  const { vertices, edges } = input;
  const rank = eliminate(input);
  const original = new Uint32Array(vertices);
  for (let v = 0; v < vertices; v++) {
    rank[v] = vertices - 1 - rank[v];
    original[rank[v]] = v;
  }
  const offsets = sharedArray(vertices + 1);
  for (let v = 0; v < vertices; v++) offsets[v + 1] = offsets[v] + degree(input, original[v]);

  // Announcing each vertex to its neighbours, in order, leaves every list sorted.
  const neighbours = sharedArray(2 * edges);
  const innerDegree = sharedArray(vertices);
  const next = new Uint32Array(offsets);
  const announce = (v: number, from: Uint32Array, start: number, end: number): void => {
    for (let at = start; at < end; at++) neighbours[next[rank[from[at]]]++] = v;
  };
  for (let v = 0; v < vertices; v++) {
    innerDegree[v] = next[v] - offsets[v];
    announce(v, input.neighbours, input.offsets[original[v]], input.offsets[original[v] + 1]);
  }
  return { graph: withCores({ vertices, edges, offsets, neighbours }, innerDegree), original, rank };
}
