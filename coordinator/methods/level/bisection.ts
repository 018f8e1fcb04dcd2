// With weights there are far too many levels to take one at a time.

import type { Question } from "../../../core/certificate/proof.js";
import { hasManyLevels } from "../../../core/problem.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";

/** The middle of the levels from `low` to `high`, unless they are too close together to be worth dividing. */
function middle({ parameters }: Run, low: number, high: number): number | undefined {
  return high - low < Math.floor(parameters.parts.resolution * high) ? undefined : Math.floor((low + high) / 2);
}

/** The level for the root to try when it has proved too weak for one. It is below the lower bound if there is none. */
export function levelBelow(run: Run, goal: Goal, tooHigh: number): number {
  if (!hasManyLevels(run.problem) || goal.fixedLevel) return tooHigh - 1;
  return middle(run, goal.lower, tooHigh - 1) ?? -1;
}

/** A tree that is under way is finished first. When the bounds are close, one proof just below the incumbent ends the run. */
export function questionForTree(run: Run, goal: Goal): Question {
  if (!hasManyLevels(run.problem) || goal.fixedLevel) return goal.treeQuestion();
  const { lower, upper, budget } = goal;
  const begun = run.trees.find(
    ({ question }) => question.budget === budget && question.level >= lower && question.level < upper,
  );
  return begun?.question ?? goal.question(middle(run, lower, upper - 1) ?? upper - 1);
}
