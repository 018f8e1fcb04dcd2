import { Kernel } from "./kernel/kernel.js";
import type { Meter } from "./meter.js";
import type { Parameters } from "./parameters.js";
import type { Problem } from "./problem.js";
import type { Follower } from "./problems/follower.js";
import { followerOf } from "./problems/kinds.js";

/** All that a worker needs to compute on one problem. */
export interface Workspace {
  readonly problem: Problem;
  readonly parameters: Parameters;
  readonly meter: Meter;
  readonly seed: number;
  /** It holds the problem's whole graph, and is made when it is first asked for. */
  readonly kernel: Kernel;
  /** The clique search that a worker's tasks share. */
  readonly follower: Follower;
}

export function workspaceFor(problem: Problem, parameters: Parameters, meter: Meter, seed: number): Workspace {
  let kernel: Kernel | undefined;
  let follower: Follower | undefined;
  return {
    problem,
    parameters,
    meter,
    seed,
    get kernel(): Kernel {
      kernel ??= new Kernel(problem.graph, problem.costs, seed, meter, parameters.kernel);
      return kernel;
    },
    get follower(): Follower {
      follower ??= followerOf(problem, this.kernel, parameters, seed);
      return follower;
    },
  };
}
