import { eachClique } from "../graph/cliques.js";
import type { Address } from "../graph/wasm.js";
import type { Control } from "./control.js";
import type { LoadedGraph } from "./loaded-graph.js";
import { HANDLE, type Machine } from "./machine.js";

export interface ScanRequest {
  /** The anchors `first`, `first` + `stride`, and so on below `end`. They must be loaded. */
  readonly first: number;
  readonly stride: number;
  readonly end: number;
  readonly level: number;
  /** It gives up on an anchor after about so many nodes, or with 0 never. */
  readonly nodesPerAnchor: number;
}

/** No anchor before `next` has a clique above the level, if the scan is settled. With `left`, that anchor has this one. */
export type Scan = { readonly next: number; readonly isSettled: boolean } & (
  | { readonly left: Uint32Array; readonly maximal: Uint32Array }
  | { readonly left?: undefined }
);

/** The kernel's graph with some edges cut, or with weights on its vertices, and the exact search in that. */
export class Remains {
  private readonly machine: Machine;
  private readonly found: Address<"Found">;
  private readonly address: Address<"Remains">;

  constructor(loaded: LoadedGraph, isWeighted: boolean) {
    const { machine, address: graph } = loaded[HANDLE];
    this.machine = machine;
    this.found = machine.raw.Found_new(machine.host, graph);
    this.address = machine.raw.Remains_new(this.found, isWeighted);
  }

  /** Every weight is 0 at first, which stands for a removed vertex. The vertex must be loaded. */
  setWeight(v: number, weight: number): void {
    this.machine.raw.Remains_setWeight(this.address, v, weight);
  }

  /** Call only for a change. The ends must be loaded. */
  setCut(inner: number, outer: number, isCut: boolean): void {
    this.machine.raw.Remains_setCut(this.address, inner, outer, isCut);
  }

  /** Goes as far as the first anchor with a clique above the level, or until a pause. */
  scan({ first, stride, end, level, nodesPerAnchor }: ScanRequest, control: Control): Scan {
    const { machine, address } = this;
    const next = machine.run((raw) => raw.Remains_scan(address, first, stride, end, level, nodesPerAnchor), control);
    const isSettled = machine.raw.Remains_unsettled(address) === 0;
    const [left, maximal] = eachClique(machine.list(machine.raw.Found_list(this.found)).slice());
    return { next, isSettled, left, maximal };
  }
}
