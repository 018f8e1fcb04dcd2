import { InputError } from "../errors.js";
import type { Adjacency } from "./adjacency.js";
import { instantiate } from "./generated/ordering.js";
import { regroup } from "./regroup.js";

/** See `layOut` in assembly/ordering.ts. Its memory is shared, and becomes the ordered graph. */
const VERTEX_ARRAYS = 7;
const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;

/** The arrays of a smaller graph fit the cache as they are. A group holds whole components. */
const REGROUPING = { fromVertices: 1 << 18, leastGroup: 1 << 12 };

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

/**
 * Before a graph's order changes, the checkpoints' `legacyOrder` must take over the present rules, and the bus's
 * protocol version must rise, since a cluster stores the ordered graph under the input's hash.
 */
export function orderGraph(
  input: Adjacency,
  regrouping: { leastGroup: number } | undefined = input.vertices >= REGROUPING.fromVertices ? REGROUPING : undefined,
): Ordering {
  const { vertices, edges } = input;
  // V8 copies to and from shared memory a byte at a time, unless both arrays start at a multiple of eight.
  const stride = 2 * Math.ceil((vertices + 1) / 2);
  const pages = Math.ceil((4 * (VERTEX_ARRAYS * stride + 2 * edges)) / PAGE_BYTES);
  if (pages > MOST_PAGES) throw new InputError(`A graph of ${vertices} vertices and ${edges} edges is too large.`);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  const array = (index: number, length: number): Uint32Array =>
    new Uint32Array(memory.buffer, 4 * index * stride, length);
  const neighbours = array(VERTEX_ARRAYS, 2 * edges);
  const loops = instantiate({ env: { memory } });
  const [numbers, source] = [5, 6].map((index) => array(index, vertices));
  const room = { offsets: array(0, vertices + 1), neighbours, numbers, source, numberEntries: loops.numberEntries };
  const groups = regrouping && regroup(input, room, regrouping.leastGroup);
  if (!groups) {
    neighbours.set(input.neighbours.subarray(0, 2 * edges));
    room.offsets.set(input.offsets);
  }
  loops.layOut(stride);
  for (const [i, end] of (groups?.ends ?? [vertices]).entries()) loops.peel(groups?.ends[i - 1] ?? 0, end);
  loops.finish(vertices, edges);
  const offsets = array(1, vertices + 1);
  const [innerDegree, original, rank] = [2, 3, 4].map((index) => array(index, vertices));
  for (let v = 0; groups && v < vertices; v++) {
    original[v] = groups.source[original[v]];
    rank[original[v]] = v;
  }
  return { graph: withCores({ vertices, edges, offsets, neighbours }, innerDegree), original, rank };
}
