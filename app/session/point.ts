import { isSolved, type LowestLevel } from "../../coordinator/goal.js";
import type { Item } from "../../core/problems/terms.js";
import type { CurvePoint } from "../../io/results.js";
import type { Session } from "./session.js";

export function pointOf({ instance, deadline }: Session, goal: LowestLevel, budget: number): CurvePoint<Item> {
  const { policy, cost } = goal.incumbent;
  const status = deadline.status(isSolved(goal));
  return { budget, status, lowerBound: goal.lower, upperBound: goal.upper, policy: instance.itemsOf(policy), cost };
}
