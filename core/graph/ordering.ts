import { InputError } from "../errors.js";
import { type Adjacency, sharedArray } from "./adjacency.js";
import { type OrderedGraph, orderedGraphOf } from "./ordered.js";
import { instantiate } from "./generated/ordering.js";
import { regroup } from "./regroup.js";

/** See `layOut` in assembly/ordering.ts. Its memory is shared, and becomes the ordered graph. */
const VERTEX_ARRAYS = 7;
const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;

/** The arrays of a smaller graph fit the cache as they are. A group holds whole components. */
const REGROUPING = { fromVertices: 1 << 18, leastGroup: 1 << 12 };

export interface Ordering {
  readonly graph: OrderedGraph;
  /** The input's number for each ordered vertex. */
  readonly original: Uint32Array;
  /** The ordered number for each of the input's vertices. */
  readonly rank: Uint32Array;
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
  const [starts, inner, degrees] = [vertices + 1, edges, vertices].map(sharedArray);
  for (let v = 0; v < vertices; v++) {
    starts[v + 1] = starts[v] + innerDegree[v];
    degrees[v] = offsets[v + 1] - offsets[v];
    for (let i = 0; i < innerDegree[v]; i++) inner[starts[v] + i] = neighbours[offsets[v] + i];
  }
  return { graph: orderedGraphOf(starts, inner, degrees), original: original.slice(), rank: rank.slice() };
}
