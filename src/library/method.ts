import type { Plan } from "../coordinator/coordinator.js";
import type { Goal } from "../coordinator/goal.js";
import { LevelMethod } from "../coordinator/level-method.js";
import { CONFIGURATIONS } from "../coordinator/paper/configurations.js";
import { PaperMethod } from "../coordinator/paper/paper-method.js";
import type { Stats } from "./results.js";
import type { Session } from "./session.js";

/** A plan that solves one goal. One that was cut short is not followed again: a new one goes on from the run's state. */
export interface Method extends Plan {
  readonly firstBounds: Pick<Stats, "lmin" | "lmax" | "reducedVertices">;
}

export function methodFor({ run, options }: Session, goal: Goal): Method {
  if (options.method === "paper") return new PaperMethod(run, goal, CONFIGURATIONS[options.configuration ?? "full"]);
  return new LevelMethod(run, goal);
}
