import type { Duals } from "../kernel/ascent.js";
import type { Control } from "../kernel/control.js";
import type { Point } from "../kernel/point.js";
import type { Rows } from "../rows/row.js";

/** One kind of cut. A separator belongs to one pool, and works at that pool's level. */
export interface Separator {
  /**
   * Rows that a point of the relaxation violates or nearly meets. There may be others. `duals` are the multipliers
   * of the pool's rows at that point. The caller adds each batch to the pool, and may pause before it takes the next.
   */
  separate(point: Point, duals: Duals, control: Control): Iterable<Rows>;
}
