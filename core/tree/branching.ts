import { type Decisions, keeping, removal } from "../certificate/decisions.js";
import type { LpSolution, Relaxation } from "../lp/relaxation.js";

/** Candidates to probe at a node that is so many mean costs short of the budget. Its subtree then repays the effort. */
const PROBING = { candidates: 8, fromGap: 0.7 };

/**
 * The free vertices that the solution removes in part, the most promising first. Keeping a vertex is the weaker
 * branch, and it gains more the more of the vertex is removed and the fewer ways there are to make up for it.
 * If rounding errors hid a prune, one that is removed whole will do, unless values must be a `margin` from whole.
 */
export function rank({ vertices, values, norms }: LpSolution, decisions: Decisions, margin = 0): number[] {
  const scored: { vertex: number; score: number }[] = [];
  for (let i = 0; i < values.length; i++) {
    const [vertex, value] = [vertices[i], values[i]];
    if (value <= margin || (margin > 0 && value >= 1 - margin) || !decisions.isFree(vertex)) continue;
    const score = (value * value * value * (1 - value) * decisions.costs[vertex]) / (Math.abs(norms?.[i] ?? 1) + 1e-3);
    scored.push({ vertex, score });
  }
  return scored.sort((a, b) => b.score - a.score).map(({ vertex }) => vertex);
}

/** Chooses one of the ranked vertices to branch on, if there is any, and readies the relaxation for the node's children. */
export function chooseVertex(
  ranked: readonly number[],
  solution: LpSolution,
  lp: Relaxation,
  { budget, meanCost }: { budget: number; meanCost: number },
): number | undefined {
  if (ranked.length === 0) return undefined;
  const probe = lp.beforeBranching();
  if (!probe || budget - solution.objective < PROBING.fromGap * meanCost) return ranked[0];
  const gain = (decision: number): number =>
    Math.max(1e-6, Math.min(probe(decision, budget), budget) - solution.objective);
  const scores = ranked.slice(0, PROBING.candidates).map((v) => gain(keeping(v)) * gain(removal(v)));
  return ranked[Math.max(0, scores.indexOf(Math.max(...scores)))];
}
