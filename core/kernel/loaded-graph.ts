import { OutOfMemory } from "../errors.js";
import { type OrderedGraph, presentCore } from "../graph/ordered.js";
import { capacityFor, fitsKernel } from "./capacity.js";
import { HANDLE, type Handle, type Machine } from "./machine.js";

const VERTICES_AT_ONCE = 1024;
const NANOSECONDS_AN_EDGE = 4;

/** As much of a graph as the searches have needed, in the kernel's memory. */
export class LoadedGraph {
  readonly [HANDLE]: Handle<"Graph">;

  constructor(
    machine: Machine,
    readonly graph: OrderedGraph,
  ) {
    const { vertices, arcs } = capacityFor(graph);
    this[HANDLE] = { machine, address: machine.raw.Graph_new(vertices, arcs, graph.degeneracy) };
  }

  /** Copies in the core that a level needs, and returns its size. The rest of the graph stays outside. */
  load(level: number): number {
    const { machine, address } = this[HANDLE];
    const { starts, inner, degrees } = this.graph;
    const size = presentCore(this.graph, level);
    const loaded = machine.raw.Graph_loaded(address);
    if (size > loaded && !fitsKernel(this.graph, level)) {
      throw new OutOfMemory(`This work needs the graph's ${level}-core in one kernel, and it is too large for that.`);
    }
    for (let first = loaded; first < size; first += VERTICES_AT_ONCE) {
      const end = Math.min(size, first + VERTICES_AT_ONCE);
      const lists = inner.subarray(starts[first], starts[end]);
      const [bounds, entries, counts] = machine.stage(
        starts.subarray(first, end + 1),
        lists,
        degrees.subarray(first, end),
      );
      machine.raw.Graph_append(address, end - first, bounds, entries, counts);
      machine.meter.count(NANOSECONDS_AN_EDGE * lists.length);
    }
    return size;
  }
}
