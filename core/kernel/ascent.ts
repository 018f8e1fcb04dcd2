import type { Address } from "../graph/wasm.js";
import type { Control } from "./control.js";
import { HANDLE } from "./machine.js";
import type { Point } from "./point.js";
import type { RowPool } from "./row-pool.js";

/** Multipliers for some rows of the pool, not yet rounded. */
export interface Duals {
  readonly rows: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export const NO_DUALS: Duals = { rows: [], values: [] };

/** The rows that have a multiplier. */
export function tightRows({ rows, values }: Duals): number[] {
  return Array.from(rows).filter((_, i) => values[i] > 0);
}

export interface AscentState {
  /** What the multipliers prove, in floating point. */
  readonly bound: number;
  /** About what it would cost to satisfy the active rows. It meets the bound as the ascent converges. */
  readonly estimate: number;
  readonly activated: number;
  readonly active: number;
}

/** Dual ascent on the LP of a pool's rows. */
export class Ascent {
  private readonly address: Address<"Ascent">;

  constructor(private readonly pool: RowPool) {
    const { machine, address } = pool[HANDLE];
    this.address = machine.raw.Ascent_new(address);
  }

  /** Forgets the multipliers. Needed when the pool's rows are renumbered. */
  reset(): void {
    this.pool[HANDLE].machine.raw.Ascent_reset(this.address);
  }

  /** Writes the ascent's point, for the pool's present demands, into `point`. */
  resume(point: Point): void {
    this.pool[HANDLE].machine.run((raw) => raw.Ascent_ascend(this.address, point[HANDLE].address, 1, 1, Infinity));
  }

  /**
   * Activates the rows that `point` violates most, ascends a little, and writes the new point there.
   * It ends early, and leaves `point` as it was, if the bound passes `cutoff`.
   */
  advance(point: Point, cutoff: number, control: Control): AscentState {
    const { address } = this;
    const { machine, address: pool } = this.pool[HANDLE];
    const { ascentMargin, ascentLeastActivated, ascentRounds, ascentPasses } = machine.tuning;
    const presence = point[HANDLE].address;
    return machine.run((raw) => {
      const active = (): number => raw.List_length(raw.Ascent_active(address));
      raw.Pool_findViolated(pool, presence, ascentMargin, Math.max(ascentLeastActivated, active()), 0);
      const activated = raw.Ascent_activatePicked(address);
      const bound = raw.Ascent_ascend(address, presence, ascentRounds, ascentPasses, cutoff);
      const estimate = raw.Ascent_pointCost(address) + raw.Ascent_shortfall(address);
      return { bound, estimate, activated, active: active() };
    }, control);
  }

  duals(): Duals {
    const { machine } = this.pool[HANDLE];
    const { meanCost } = this.pool.variables;
    const values = new Float64Array(machine.floatList(machine.raw.Ascent_multipliers(this.address)));
    const rows = machine.list(machine.raw.Ascent_active(this.address)).slice();
    return { rows, values: values.map((value) => value * meanCost) };
  }
}
