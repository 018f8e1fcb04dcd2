import { Kernel } from "./kernel/kernel.js";
import type { Meter } from "./meter.js";
import type { Parameters } from "./parameters.js";
import type { Problem } from "./problem.js";

/** All that a worker needs to compute on one problem. */
export interface Workspace {
  readonly problem: Problem;
  readonly parameters: Parameters;
  readonly meter: Meter;
  readonly seed: number;
  /** It holds the problem's whole graph, and is made when it is first asked for. */
  readonly kernel: Kernel;
}

export function workspaceFor(problem: Problem, parameters: Parameters, meter: Meter, seed: number): Workspace {
  let kernel: Kernel | undefined;
  return {
    problem,
    parameters,
    meter,
    seed,
    get kernel(): Kernel {
      kernel ??= new Kernel(problem.graph, problem.costs, seed, meter, parameters.kernel);
      return kernel;
    },
  };
}
