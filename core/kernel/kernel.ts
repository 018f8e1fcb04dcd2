import { coreSize, type OrderedGraph } from "../graph/ordering.js";
import type { Meter } from "../meter.js";
import { Battery } from "./battery.js";
import { HANDLE, type Handle, Machine } from "./machine.js";
import { Point, Variables } from "./point.js";
import { CliqueSearch } from "./search.js";
import { KERNEL_TUNING, type KernelTuning } from "./tuning.js";

export { type Control, UNINTERRUPTED, withoutPauses } from "./control.js";

/** What a kernel takes with one search, one cover and one ascent, and all that WebAssembly can address. */
const MEMORY = { perVertex: 90, perEdge: 8, bytes: 2 ** 32 };

/** False if a kernel for a graph of this size is sure to run out of memory. */
export function fitsKernel({ vertices, edges }: Pick<OrderedGraph, "vertices" | "edges">): boolean {
  return MEMORY.perVertex * vertices + MEMORY.perEdge * edges < MEMORY.bytes;
}

/**
 * One WebAssembly instance, holding one graph, and any number of searches, points, pools and LPs that each own their
 * state. Their memory is freed only with the kernel, so owners reset them and use them again. Calls block the thread.
 */
export class Kernel {
  readonly [HANDLE]: Handle<"Graph">;
  /** The graph's vertices, as the things that a policy removes. */
  readonly vertices: Variables;
  /** The search that a worker's tasks share, so that each matrix is built once. */
  readonly search: CliqueSearch;
  readonly battery = new Battery(this);
  /** For work that sets a point and is done with it before other work begins. Longer work makes its own. */
  readonly scratch: Point;

  constructor(
    readonly graph: OrderedGraph,
    /** Infinite for a protected vertex. */
    readonly costs: Float64Array,
    readonly seed: number,
    readonly meter: Meter,
    readonly tuning: KernelTuning = KERNEL_TUNING,
  ) {
    const machine = new Machine(seed, meter, tuning);
    const { raw } = machine;
    const address = raw.Graph_new(graph.vertices, graph.edges, graph.degeneracy);
    machine.words(raw.Graph_offsets(address), graph.vertices + 1).set(graph.offsets);
    machine.words(raw.Graph_innerDegree(address), graph.vertices).set(graph.innerDegree);
    this[HANDLE] = { machine, address };
    this.vertices = this.newVariables(costs);
    this.search = new CliqueSearch(this);
    this.scratch = new Point(this.vertices);
  }

  /** A kernel with the same seed, meter and tuning, for another graph. */
  sibling(graph: OrderedGraph, costs: Float64Array): Kernel {
    return new Kernel(graph, costs, this.seed, this.meter, this.tuning);
  }

  newVariables(costs: Float64Array): Variables {
    return new Variables(this[HANDLE].machine, costs);
  }

  /** Copies in the core that a level needs, and returns its size. The rest of the graph stays outside. */
  load(level: number): number {
    const { machine, address } = this[HANDLE];
    const { offsets, neighbours } = this.graph;
    const size = coreSize(this.graph, level);
    const start = offsets[machine.raw.Graph_loaded(address)];
    if (size > machine.raw.Graph_loaded(address)) {
      machine
        .words(machine.raw.Graph_neighbours(address), offsets[size])
        .set(neighbours.subarray(start, offsets[size]), start);
      machine.raw.Graph_set_loaded(address, size);
      this.meter.count(offsets[size] - start);
    }
    return size;
  }
}
