/**
 * An undirected graph without loops or repeated edges, on vertices 0 to `vertices` − 1.
 * The neighbours of v are `neighbours[offsets[v]]` up to `neighbours[offsets[v + 1]]`, ascending.
 */
export interface Adjacency {
  readonly vertices: number;
  readonly edges: number;
  readonly offsets: Uint32Array;
  readonly neighbours: Uint32Array;
}

export function degree(graph: Adjacency, v: number): number {
  return graph.offsets[v + 1] - graph.offsets[v];
}

export function neighboursOf(graph: Adjacency, v: number): Uint32Array {
  return graph.neighbours.subarray(graph.offsets[v], graph.offsets[v + 1]);
}

/** An array that worker threads can read without a copy. */
export function sharedArray(length: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(4 * length));
}
