import type { Ascent } from "../kernel/ascent.js";
import type { Control } from "../kernel/kernel.js";
import type { Point } from "../kernel/point.js";

/** The ascent ends when a step adds this share to its rows at most, and its bound is this near to its estimate. */
const SETTLED = { activated: 0.02, gap: 0.002 };
const MOST_STEPS = 40;

/**
 * The pool's rows that dual ascent finds tight at the root. A large LP that starts with none would cut its way through
 * many times as many. It overwrites `point`.
 */
export function warmRows(ascent: Ascent, point: Point, budget: number, control: Control): number[] {
  ascent.reset();
  ascent.resume(point);
  for (let step = 0; step < MOST_STEPS && !control.shouldStop(); step++) {
    const { bound, estimate, activated, active } = ascent.advance(point, budget + 1, control);
    const settled = activated <= SETTLED.activated * active && Math.abs(estimate - bound) <= SETTLED.gap * bound;
    if (settled || bound > budget + 1) break;
  }
  return ascent.tightRows();
}
