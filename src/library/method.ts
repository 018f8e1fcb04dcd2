import type { Plan } from "../coordinator/coordinator.js";
import type { Goal } from "../coordinator/goal.js";
import { LevelMethod } from "../coordinator/level-method.js";
import type { Stats } from "./results.js";
import type { Session } from "./session.js";

/** A plan that solves one goal. One that was cut short is not followed again: a new one goes on from the run's state. */
export interface Method extends Plan {
  readonly firstBounds: Pick<Stats, "lmin" | "lmax">;
}

export function methodFor({ run }: Session, goal: Goal): Method {
  return new LevelMethod(run, goal);
}
