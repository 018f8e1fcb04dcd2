import type { Goal } from "../../coordinator/goal.js";
import { CONFIGURATIONS } from "../../coordinator/methods/clique-inter/configurations.js";
import { CliqueInter } from "../../coordinator/methods/clique-inter/method.js";
import { LevelMethod } from "../../coordinator/methods/level/method.js";
import type { Method } from "../../coordinator/plan.js";
import type { Session } from "./session.js";

export function methodFor({ run, options }: Session, goal: Goal): Method {
  if (options.method === "paper") return new CliqueInter(run, goal, CONFIGURATIONS[options.configuration ?? "full"]);
  return new LevelMethod(run, goal);
}
