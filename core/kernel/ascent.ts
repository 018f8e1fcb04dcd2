import type { Kernel } from "./kernel.js";

/** Multipliers for some rows of the pool, not yet rounded. */
export interface Duals {
  readonly rows: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export interface AscentState {
  /** What the multipliers prove, in floating point. */
  readonly bound: number;
  /** About what it would cost to satisfy the active rows. It meets the bound as the ascent converges. */
  readonly estimate: number;
  readonly activated: number;
  readonly active: number;
}

const ROUNDS = 6;
const PASSES = 3;
const STRIDE = 0.5;
const MARGIN = 0.02;

/** Dual ascent over the kernel's `RowPool`. It leaves its point in the kernel. One for each kernel. */
export class Ascent {
  private level = -1;

  constructor(private readonly kernel: Kernel) {
    this.reset();
  }

  /** Forgets the multipliers. Needed when the pool's rows are renumbered. */
  reset(): void {
    this.kernel.exports.resetAscent(this.kernel.meanCost());
    this.level = -1;
  }

  /** Brings the kernel's point up to date, after other work has used the kernel or for a new level. */
  resume(level: number): void {
    this.level = level;
    this.kernel.exports.setAscentLevel(level);
    this.kernel.exports.ascend(1, 1, STRIDE, Infinity);
  }

  /** Activates the rows that the point violates most, and ascends a little, or until the bound passes `cutoff`. */
  advance(cutoff: number): AscentState {
    const { exports } = this.kernel;
    exports.findViolated(0, this.level, MARGIN, Math.max(500, exports.listLength(exports.active.value)));
    const activated = exports.activatePicked();
    const bound = exports.ascend(ROUNDS, PASSES, STRIDE, cutoff);
    const estimate = exports.pointCost.value + exports.shortfall.value;
    return { bound, estimate, activated, active: exports.listLength(exports.active.value) };
  }

  /** The rows that have a multiplier. */
  tightRows(): number[] {
    const { rows, values } = this.duals();
    return Array.from(rows).filter((_, i) => values[i] > 0);
  }

  duals(): Duals {
    const { exports } = this.kernel;
    const scale = exports.scale.value;
    const values = Float64Array.from(this.kernel.floatList(exports.multipliers.value), (value) => value * scale);
    return { rows: this.kernel.list(exports.active.value).slice(), values };
  }
}
