import { type Trim, Trimmed } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";
import { trimInWindow } from "./zones/trim.js";

/** Gives back, in turn, each doubtful variable that then lies in no clique above the level. */
export function trim(request: Trim, task: Assignment): Outcome<Trimmed> {
  if (task.problem.graph.zoning) return trimInWindow(request, task);
  const { level, policy, doubtful } = request;
  const { cliques, needless, examined } = task.follower.trim(
    task.kernel.scratch.setPolicy(policy),
    level,
    doubtful,
    task,
  );
  return { cuts: cliques, answer: new Trimmed({ needless, examined }) };
}
