import { coreSize, type OrderedGraph } from "../graph/ordered.js";

/** What a kernel takes with one search, one cover and one ascent, and what it may take before its caches and pools. */
const BYTES = { aVertex: 90, anArc: 4, most: 2.5 * 2 ** 30 };
/** How that is divided for a graph that needs more. */
const PART = { vertices: 2 ** 23, arcs: 2 ** 28 + 2 ** 27 };

/** Room for so many of the innermost vertices, and for the ends of edges that they have. */
export interface Capacity {
  readonly vertices: number;
  readonly arcs: number;
}

/** WebAssembly addresses 4 GiB, so the kernel of a huge graph holds its inner cores only. Windows serve for the rest. */
export function capacityFor({ vertices, edges }: Pick<OrderedGraph, "vertices" | "edges">): Capacity {
  const fits = BYTES.aVertex * vertices + 2 * BYTES.anArc * edges <= BYTES.most;
  const part = { vertices: Math.min(vertices, PART.vertices), arcs: Math.min(2 * edges, PART.arcs) };
  return fits ? { vertices, arcs: 2 * edges } : part;
}

export function fitsKernel(graph: OrderedGraph, level: number): boolean {
  const { vertices, arcs } = capacityFor(graph);
  const size = coreSize(graph, level);
  if (size > vertices || arcs === 2 * graph.edges) return size <= vertices;
  let needed = 0;
  for (let v = 0; v < size; v++) needed += graph.degrees[v];
  return needed <= arcs;
}
