import type { CliqueList } from "../graph/cliques.js";
import { coreSize, type OrderedGraph } from "../graph/ordering.js";
import { wasmModule } from "../graph/wasm.js";
import type { KernelExports, ListAddress } from "./exports.js";

/** Asked from inside long computations, about once a millisecond. */
export interface Control {
  /** Give up now. */
  shouldStop(): boolean;
  /** Stop at the next point from which the work can be taken up again. */
  shouldPause(): boolean;
}

export const UNINTERRUPTED: Control = { shouldStop: () => false, shouldPause: () => false };

/** For work that cannot be taken up where it paused. */
export function withoutPauses(control: Control): Control {
  return { shouldStop: () => control.shouldStop(), shouldPause: () => false };
}

/** How much of each listed vertex is removed. */
export interface FractionalPolicy {
  readonly vertices: readonly number[];
  readonly values: readonly number[];
}

/** What `initialise` sets aside, whichever core is loaded later, and all that WebAssembly can address. */
const MEMORY = { perVertex: 90, perEdge: 8, bytes: 2 ** 32 };

/** False if a kernel for a graph of this size is sure to run out of memory. */
export function fitsKernel({ vertices, edges }: Pick<OrderedGraph, "vertices" | "edges">): boolean {
  return MEMORY.perVertex * vertices + MEMORY.perEdge * edges < MEMORY.bytes;
}

/**
 * One WebAssembly instance, holding one graph. Its calls block the thread. The searches, the local search
 * and the pool all read the current policy from `presence`. A view of its memory lasts until the next call.
 */
export class Kernel {
  readonly exports: KernelExports;
  control: Control = UNINTERRUPTED;
  private loaded = 0;

  constructor(
    readonly graph: OrderedGraph,
    /** Infinite for a protected vertex. */
    readonly costs: Float64Array,
    readonly seed: number,
  ) {
    const host = { shouldStop: () => this.control.shouldStop(), shouldPause: () => this.control.shouldPause() };
    this.exports = new WebAssembly.Instance(wasmModule("#kernel"), { host }).exports as unknown as KernelExports;
    const { exports } = this;
    exports.initialise(graph.vertices, graph.edges, graph.degeneracy);
    exports.seedRandom(seed);
    this.words(exports.offsets.value, graph.vertices + 1).set(graph.offsets);
    this.words(exports.innerDegree.value, graph.vertices).set(graph.innerDegree);
    new Float64Array(exports.memory.buffer, exports.cost.value >>> 0, graph.vertices).set(costs);
    this.presence.fill(1);
  }

  /** Copies in the core that a level needs, and returns its size. The rest of the graph stays outside. */
  load(level: number): number {
    const { offsets, neighbours } = this.graph;
    const size = coreSize(this.graph, level);
    if (size > this.loaded) {
      const start = offsets[this.loaded];
      this.words(this.exports.neighbours.value, offsets[size]).set(neighbours.subarray(start, offsets[size]), start);
      this.loaded = size;
      this.exports.setLoaded(size);
    }
    return size;
  }

  /** That of the vertices that may go. */
  meanCost(): number {
    const finite = this.costs.filter((cost) => cost < Infinity);
    return finite.length === 0 ? 1 : finite.reduce((total, cost) => total + cost, 0) / finite.length;
  }

  /** How much of each vertex is left. */
  get presence(): Float32Array {
    return this.floats(this.exports.presence.value, this.graph.vertices);
  }

  setPolicy(policy: Iterable<number>): void {
    const presence = this.presence.fill(1);
    for (const v of policy) presence[v] = 0;
  }

  setPoint({ vertices, values }: FractionalPolicy): void {
    const presence = this.presence.fill(1);
    for (let i = 0; i < vertices.length; i++) presence[vertices[i]] = 1 - values[i];
  }

  /** The vertices that are removed at least in part. */
  point(): { vertices: number[]; values: number[] } {
    const presence = this.presence;
    const vertices: number[] = [];
    for (let v = 0; v < presence.length; v++) if (presence[v] < 1) vertices.push(v);
    return { vertices, values: vertices.map((v) => 1 - presence[v]) };
  }

  /** A copy of the cliques that the last search found. */
  found(): CliqueList {
    return this.list(this.exports.found.value).slice();
  }

  /** Makes cliques from elsewhere the found ones. They must be cliques of this graph. */
  setFound(cliques: CliqueList): void {
    this.setList(this.exports.found.value, cliques);
  }

  setList(address: ListAddress, items: ArrayLike<number>): void {
    this.exports.resizeList(address, items.length);
    this.list(address).set(items);
  }

  list(address: ListAddress): Uint32Array {
    return this.words(this.exports.listItems(address), this.exports.listLength(address));
  }

  floatList(address: ListAddress): Float32Array {
    return this.floats(this.exports.listItems(address), this.exports.listLength(address));
  }

  private words(address: number, length: number): Uint32Array {
    return new Uint32Array(this.exports.memory.buffer, address >>> 0, length);
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.exports.memory.buffer, address >>> 0, length);
  }
}
