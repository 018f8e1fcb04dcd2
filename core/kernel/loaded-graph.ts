import { coreSize, type OrderedGraph } from "../graph/ordering.js";
import { HANDLE, type Handle, type Machine } from "./machine.js";

/** As much of a graph as the searches have needed, in the kernel's memory. */
export class LoadedGraph {
  readonly [HANDLE]: Handle<"Graph">;

  constructor(
    machine: Machine,
    readonly graph: OrderedGraph,
  ) {
    const { raw } = machine;
    const address = raw.Graph_new(graph.vertices, graph.edges, graph.degeneracy);
    machine.words(raw.Graph_offsets(address), graph.vertices + 1).set(graph.offsets);
    machine.words(raw.Graph_innerDegree(address), graph.vertices).set(graph.innerDegree);
    this[HANDLE] = { machine, address };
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
      machine.meter.count(offsets[size] - start);
    }
    return size;
  }
}
