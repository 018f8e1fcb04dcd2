import type { Address } from "../graph/wasm.js";
import { HANDLE, type Handle, type Machine } from "./machine.js";
import type { Point, Variables } from "./point.js";

/**
 * Row r asks that the sum of coefficient × removed, over the entries from `bounds[r]` up to `bounds[r + 1]`, be at
 * least `demands[r]`. No variable stands in a row twice. A row that demands nothing is never violated.
 */
export interface RowTable {
  readonly bounds: Uint32Array;
  readonly variables: Uint32Array;
  /** Positive. Absent when all are 1. */
  readonly coefficients?: Uint32Array;
  readonly demands: Int32Array;
}

/** A view of rows in the kernel's memory. */
export function tableAt(machine: Machine, rows: Address<"Rows">): RowTable {
  const { raw } = machine;
  const coefficients = machine.list(raw.Rows_coefficients(rows));
  return {
    bounds: machine.list(raw.Rows_bounds(rows)),
    variables: machine.list(raw.Rows_variables(rows)),
    coefficients: coefficients.length > 0 ? coefficients : undefined,
    demands: machine.signedList(raw.Rows_demands(rows)),
  };
}

/** Rows in kernel memory, where scanning them is fast. They are numbered in the order of arrival. */
export class RowPool {
  readonly [HANDLE]: Handle<"Pool">;
  private readonly rows: Address<"Rows">;

  constructor(readonly variables: Variables) {
    const { machine, address } = variables[HANDLE];
    this[HANDLE] = { machine, address: machine.raw.Pool_new(machine.host, address) };
    this.rows = machine.raw.Pool_rows(this[HANDLE].address);
  }

  get size(): number {
    return this[HANDLE].machine.raw.Rows_count(this.rows);
  }

  /** Lasts until the next call into the kernel that may allocate. */
  table(): RowTable {
    return tableAt(this[HANDLE].machine, this.rows);
  }

  /**
   * Returns each row's number, or −1 if the pool has a row with the same entries that demands at least as much.
   * The table must not be a view of this kernel's memory.
   */
  add({ bounds, variables, coefficients, demands }: RowTable): Int32Array {
    const { machine, address } = this[HANDLE];
    const [ends, entries, factors, amounts] = machine.stage(bounds, variables, coefficients ?? [], demands);
    machine.run((raw) => raw.Pool_add(address, demands.length, ends, entries, coefficients ? factors : 0, amounts));
    return this.picked().slice();
  }

  /** One for each row. An `Ascent` goes on from its multipliers, and a `Tableau` must be reset. */
  setDemands(demands: ArrayLike<number>): void {
    this.table().demands.set(demands);
  }

  /** Up to `limit` rows, from `first` on, that a point violates by more than `margin`; the worst first. */
  violated(point: Point, margin: number, limit: number, first = 0): number[] {
    const { machine, address } = this[HANDLE];
    machine.run((raw) => raw.Pool_findViolated(address, point[HANDLE].address, margin, limit, first));
    return Array.from(this.picked());
  }

  /** A row that the variables which are not kept cannot satisfy. Only that makes an LP infeasible. */
  blocked(isKept: (v: number) => boolean, scratch: Point): number | undefined {
    const { presence } = scratch;
    for (let v = 0; v < presence.length; v++) presence[v] = Number(isKept(v));
    return this.violated(scratch, 0.5, 1)[0];
  }

  /**
   * Keeps the rows `inUse` and about `limit` that were violated last. Returns each row's new number, or −1.
   * The pool's ascents and tableaus must then be reset, as after `clear`.
   */
  evict(limit: number, inUse: Iterable<number>): Int32Array {
    const { machine, address } = this[HANDLE];
    for (const row of inUse) machine.raw.Rows_touch(this.rows, row);
    machine.run((raw) => raw.Pool_evict(address, limit));
    return this.picked().slice();
  }

  clear(): void {
    const { machine, address } = this[HANDLE];
    machine.raw.Pool_clear(address);
  }

  private picked(): Int32Array {
    const { machine, address } = this[HANDLE];
    return machine.signedList(machine.raw.Pool_picked(address));
  }
}
