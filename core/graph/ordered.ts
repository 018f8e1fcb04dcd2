/**
 * A graph numbered from its deepest core outwards, so that every core is a prefix of the vertices. Each edge is listed
 * at its outer end only. The roles and their messages know vertices by these numbers.
 *
 * The arrays of a run's whole graph lie in memory that threads share.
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
  readonly zoning?: Zoning;
  /** A node fetches the graph from the inside out. This one number counts the vertices whose entries it has. */
  readonly arrived?: Uint32Array;
}

/** Splits the vertices into zones, so that few large cliques lie in more than one. */
export interface Zoning {
  /** For each vertex. */
  readonly zoneOf: Uint16Array;
  /** For each zone, about how much work it is, counted in edges. They descend. */
  readonly weights: readonly number[];
}

export function innerOf({ starts, inner }: OrderedGraph, v: number): Uint32Array {
  return inner.subarray(starts[v], starts[v + 1]);
}

/** An edge's number is its place in `inner`. This is that of the edge from v to an inner neighbour u, or −1. */
export function edgeInwards({ starts, inner }: OrderedGraph, v: number, u: number): number {
  let low = starts[v];
  for (let high = starts[v + 1]; low < high; ) {
    const middle = low + ((high - low) >> 1);
    if (inner[middle] < u) low = middle + 1;
    else high = middle;
  }
  return low < starts[v + 1] && inner[low] === u ? low : -1;
}

export function isInnerOf(graph: OrderedGraph, v: number, u: number): boolean {
  return edgeInwards(graph, v, u) >= 0;
}

export function edgeBetween(graph: OrderedGraph, u: number, v: number): number {
  return edgeInwards(graph, Math.max(u, v), Math.min(u, v));
}

/** The inner end first. */
export function endsOf({ starts, inner, vertices }: OrderedGraph, edge: number): [number, number] {
  let low = 0;
  for (let high = vertices; low < high; ) {
    const middle = low + ((high - low) >> 1);
    if (starts[middle + 1] <= edge) low = middle + 1;
    else high = middle;
  }
  return [inner[edge], low];
}

/** Only this many first vertices can lie in a clique larger than `level`. */
export function coreSize(graph: OrderedGraph, level: number): number {
  return level > graph.degeneracy ? 0 : graph.coreSizes[level];
}

function degreesOf(starts: Uint32Array, inner: Uint32Array): Uint32Array {
  const degrees = new Uint32Array(starts.length - 1);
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

/** Whether the lists of a range of vertices, which may come from outside, each ascend and stay below their vertex. */
export function areInnerLists(
  { starts, inner }: Pick<OrderedGraph, "starts" | "inner">,
  first: number,
  end: number,
): boolean {
  for (let v = first; v < end; v++) {
    const last = starts[v + 1];
    if (last < starts[v] || last > inner.length) return false;
    let previous = -1;
    for (let at = starts[v]; at < last; previous = inner[at++]) if (inner[at] <= previous) return false;
    if (previous >= v) return false;
  }
  return true;
}

export function hasArrived(graph: OrderedGraph, level: number): boolean {
  return !graph.arrived || Atomics.load(graph.arrived, 0) >= coreSize(graph, level);
}

/** The core's size, for work that reads its lists. Those that have not arrived would pass for empty, so then it throws. */
export function presentCore(graph: OrderedGraph, level: number): number {
  if (!hasArrived(graph, level)) throw new Error(`The ${level}-core has not been fetched.`);
  return coreSize(graph, level);
}
