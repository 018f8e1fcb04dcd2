import { HANDLE, type Handle, type Machine } from "./machine.js";

/** How much of each listed variable is removed. */
export interface FractionalPolicy {
  readonly variables: readonly number[];
  readonly values: readonly number[];
}

/** The things that a policy may remove, numbered from 0. Points, pools and LPs know these, and no graph. */
export class Variables {
  readonly [HANDLE]: Handle<"Variables">;
  readonly count: number;
  /** That of the variables that may go. */
  readonly meanCost: number;

  /** A protected variable has an infinite cost. */
  constructor(machine: Machine, costs: Float64Array) {
    let total = 0;
    let finite = 0;
    for (let v = 0; v < costs.length; v++) {
      if (costs[v] === Infinity) continue;
      total += costs[v];
      finite++;
    }
    this.count = costs.length;
    this.meanCost = finite === 0 ? 1 : total / finite;
    const address = machine.raw.Variables_new(this.count, this.meanCost);
    machine.doubles(machine.raw.Variables_cost(address), this.count).set(costs);
    this[HANDLE] = { machine, address };
  }
}

/** A policy or a fractional point, in the kernel's memory. At first it removes nothing. */
export class Point {
  readonly [HANDLE]: Handle<"Span<f32>">;

  constructor(private readonly variables: Variables) {
    const { machine, address } = variables[HANDLE];
    this[HANDLE] = { machine, address: machine.raw.Variables_newPoint(address) };
    this.presence.fill(1);
  }

  /** How much of each variable is left. The view lasts until the next call into the kernel. */
  get presence(): Float32Array {
    const { machine, address } = this[HANDLE];
    return machine.floats(address, this.variables.count);
  }

  setPolicy(policy: Iterable<number>): this {
    const presence = this.presence.fill(1);
    for (const v of policy) presence[v] = 0;
    return this;
  }

  set({ variables, values }: FractionalPolicy): this {
    const presence = this.presence.fill(1);
    for (let i = 0; i < variables.length; i++) presence[variables[i]] = 1 - values[i];
    return this;
  }

  /** The variables that are removed at least in part. */
  removed(): { variables: number[]; values: number[] } {
    const { presence } = this;
    const variables: number[] = [];
    for (let v = 0; v < presence.length; v++) if (presence[v] < 1) variables.push(v);
    return { variables, values: variables.map((v) => 1 - presence[v]) };
  }
}
