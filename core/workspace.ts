import { Kernel } from "./kernel/kernel.js";
import type { Meter } from "./meter.js";
import type { Parameters } from "./parameters.js";
import type { Problem } from "./problem.js";

/** All that a worker needs to compute on one problem. */
export interface Workspace {
  readonly problem: Problem;
  readonly parameters: Parameters;
  readonly meter: Meter;
  readonly kernel: Kernel;
}

export function workspaceFor(problem: Problem, parameters: Parameters, meter: Meter, seed: number): Workspace {
  return {
    problem,
    parameters,
    meter,
    kernel: new Kernel(problem.graph, problem.costs, seed, meter, parameters.kernel),
  };
}
