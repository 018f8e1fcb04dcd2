import type { Plan } from "../../coordinator/coordinator.js";
import type { Goal } from "../../coordinator/goal.js";
import { CONFIGURATIONS } from "../../coordinator/methods/clique-inter/configurations.js";
import { PaperMethod } from "../../coordinator/methods/clique-inter/method.js";
import { LevelMethod } from "../../coordinator/methods/level/method.js";
import type { Stats } from "../../io/results.js";
import type { Session } from "./session.js";

/** A plan that solves one goal. One that was cut short is not followed again: a new one goes on from the run's state. */
export interface Method extends Plan {
  readonly firstBounds: Pick<Stats, "lmin" | "lmax" | "reducedVertices">;
}

export function methodFor({ run, options }: Session, goal: Goal): Method {
  if (options.method === "paper") return new PaperMethod(run, goal, CONFIGURATIONS[options.configuration ?? "full"]);
  return new LevelMethod(run, goal);
}
