import type { Decisions } from "../certificate/decisions.js";
import type { LpSolution } from "../lp/relaxation.js";

/** A value this near to 0 or 1 is whole. */
export const INTEGRAL = 1e-6;

/**
 * The free variables that the solution removes in part, the most promising first. Keeping a variable is the weaker
 * branch, and it gains more the more of the variable is removed and the fewer ways there are to make up for it.
 * One that lies in many nearly tight rows also makes the later branchings gain more.
 * If rounding errors hid a prune, one that is removed whole will do, unless values must be a `margin` from whole.
 */
export function rank(solution: LpSolution, decisions: Decisions, margin = 0): number[] {
  const { variables, values, norms, crowds } = solution;
  const scored: { variable: number; score: number }[] = [];
  for (let i = 0; i < values.length; i++) {
    const [variable, value] = [variables[i], values[i]];
    if (value <= margin || (margin > 0 && value >= 1 - margin) || !decisions.isFree(variable)) continue;
    const gain = (value * value * value * (1 - value) * decisions.costs[variable]) / ((norms?.[i] ?? 1) + 1e-3);
    const crowd = crowds?.[i] ?? 1;
    scored.push({ variable, score: gain * crowd * crowd });
  }
  return scored.sort((a, b) => b.score - a.score).map(({ variable }) => variable);
}
