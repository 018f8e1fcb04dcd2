import { type Decisions, keeping, removal } from "../certificate/decisions.js";
import type { LpSolution, Relaxation } from "../lp/relaxation.js";
import type { Workspace } from "../workspace.js";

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

/** Chooses one of the ranked variables to branch on, if there is any, and readies the relaxation for the node's children. */
export function chooseVariable(
  ranked: readonly number[],
  solution: LpSolution,
  lp: Relaxation,
  budget: number,
  { parameters, kernel }: Workspace,
): number | undefined {
  if (ranked.length === 0) return undefined;
  const probe = lp.beforeBranching();
  if (!probe || budget - solution.objective < parameters.tree.probeFromGap * kernel.variables.meanCost)
    return ranked[0];
  const gain = (decision: number): number =>
    Math.max(1e-6, Math.min(probe(decision, budget), budget) - solution.objective);
  const scores = ranked.slice(0, parameters.tree.probes).map((v) => gain(keeping(v)) * gain(removal(v)));
  return ranked[Math.max(0, scores.indexOf(Math.max(...scores)))];
}
