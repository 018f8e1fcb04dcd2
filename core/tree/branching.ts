import type { Decisions } from "../certificate/decisions.js";
import type { LpSolution } from "../lp/relaxation.js";

/** A value this near to 0 or 1 is whole. */
export const INTEGRAL = 1e-6;

/**
 * The free variables that the solution removes in part, the most promising first. Keeping a variable is the weaker
 * branch, and it gains more the more of the variable is removed and the fewer ways there are to make up for it.
 * If rounding errors hid a prune, one that is removed whole will do, unless values must be a `margin` from whole.
 */
export function rank({ variables, values, norms }: LpSolution, decisions: Decisions, margin = 0): number[] {
  const scored: { variable: number; score: number }[] = [];
  for (let i = 0; i < values.length; i++) {
    const [variable, value] = [variables[i], values[i]];
    if (value <= margin || (margin > 0 && value >= 1 - margin) || !decisions.isFree(variable)) continue;
    const score =
      (value * value * value * (1 - value) * decisions.costs[variable]) / (Math.abs(norms?.[i] ?? 1) + 1e-3);
    scored.push({ variable, score });
  }
  return scored.sort((a, b) => b.score - a.score).map(({ variable }) => variable);
}
