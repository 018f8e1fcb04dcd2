import type { Question } from "../certificate/proof.js";
import { Ascent } from "../kernel/ascent.js";
import type { Control, Kernel } from "../kernel/kernel.js";

/** The ascent ends when a step adds this share to its rows at most, and its bound is this near to its estimate. */
const SETTLED = { activated: 0.02, gap: 0.002 };
const MOST_STEPS = 40;

/**
 * The pool's rows that dual ascent finds tight at the root. A large LP that starts with none would cut its way through
 * many times as many. It changes the kernel's point.
 */
export function warmRows(kernel: Kernel, { level, budget }: Question, control: Control): number[] {
  const ascent = new Ascent(kernel);
  ascent.resume(level);
  for (let step = 0; step < MOST_STEPS && !control.shouldStop(); step++) {
    const { bound, estimate, activated, active } = ascent.advance(budget + 1);
    const settled = activated <= SETTLED.activated * active && Math.abs(estimate - bound) <= SETTLED.gap * bound;
    if (settled || bound > budget + 1) break;
  }
  return ascent.tightRows();
}
