import { type Trim, Trimmed } from "../proto/index.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** Gives back, in turn, each doubtful vertex that then lies in no clique above the level. */
export function trim({ level, policy, doubtful }: Trim, task: Assignment): Outcome<Trimmed> {
  const { search, scratch } = task.kernel;
  const { cliques, needless, examined } = search.trim(scratch.setPolicy(policy), level, doubtful, task);
  return { cuts: cliques, answer: new Trimmed({ needless, examined }) };
}
