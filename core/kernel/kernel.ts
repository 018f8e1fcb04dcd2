import type { OrderedGraph } from "../graph/ordered.js";
import type { Meter } from "../meter.js";
import type { Parameters } from "../parameters.js";
import { Battery } from "./battery.js";
import { capacityFor } from "./capacity.js";
import { LoadedGraph } from "./loaded-graph.js";
import { HANDLE, Machine } from "./machine.js";
import { Point, Variables } from "./point.js";
import { CliqueSearch } from "./search.js";

/**
 * One WebAssembly instance, holding one graph, and any number of searches, points, pools and LPs that each own their
 * state. Their memory is freed only with the kernel, so owners reset them and use them again. Calls block the thread.
 */
export class Kernel {
  readonly loaded: LoadedGraph;
  readonly variables: Variables;
  /** The search that a worker's tasks share, so that each matrix is built once. */
  readonly search: CliqueSearch;
  readonly battery: Battery;
  /** For work that sets a point and is done with it before other work begins. Longer work makes its own. */
  readonly scratch: Point;
  private vertexPoint: Point | undefined;

  constructor(
    readonly graph: OrderedGraph,
    /** One for each variable, and infinite for a protected one. */
    readonly costs: Float64Array,
    seed: number,
    readonly meter: Meter,
    tuning: Parameters["kernel"],
  ) {
    const { vertices } = capacityFor(graph);
    const machine = new Machine(seed, meter, tuning);
    this.loaded = new LoadedGraph(machine, graph);
    this.variables = new Variables(machine, vertices < graph.vertices ? costs.subarray(0, vertices) : costs);
    this.search = new CliqueSearch(this.loaded);
    this.battery = new Battery(this.loaded, this.variables);
    this.scratch = new Point(this.variables);
  }

  /** A second scratch point, which has an entry for each vertex whatever the variables are. */
  get byVertex(): Point {
    const { machine } = this.loaded[HANDLE];
    this.vertexPoint ??= new Point(new Variables(machine, new Float64Array(this.graph.vertices).fill(1)));
    return this.vertexPoint;
  }

  /** The size of its memory, of which the system provides only what has been written. */
  get bytes(): number {
    return this.loaded[HANDLE].machine.raw.memory.buffer.byteLength;
  }
}
