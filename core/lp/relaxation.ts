import type { Duals } from "../kernel/ascent.js";
import type { Point } from "../kernel/point.js";

export interface LpSolution {
  /** `cutoff`: the objective has passed it, and only the duals mean anything. */
  readonly status: "optimal" | "cutoff";
  readonly objective: number;
  readonly duals: Duals;
  /** How much of each of some variables is removed. A free variable that is not among them stays whole. */
  readonly variables: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** The steepest-edge weight of each, where that is known. */
  readonly norms?: ArrayLike<number>;
  /** About how many rows that are tight, or nearly so, hold each variable. */
  readonly crowds?: ArrayLike<number>;
}

/** The LP is too large for its solver, or rounding errors have led that astray. */
export class RelaxationFailed extends Error {
  constructor(reason: string) {
    super(`A relaxation failed: ${reason}.`);
  }
}

/** The LP of one level over some of the pool's rows, under the decisions of the node in hand. Nothing it says is trusted. */
export interface Relaxation {
  /** Undefined if the LP is infeasible, or `shouldStop` ended the solve. */
  solve(cutoff: number, shouldStop: () => boolean): LpSolution | undefined;
  /** Returns how many of the rows were not in use yet. */
  addRows(rows: readonly number[]): number;
  /** Writes the last solution into a point. */
  publish(solution: LpSolution, point: Point): void;
  /** The node in hand is about to be split. */
  beforeBranching(): void;
  /** Shrinks the pool to about `spare` more rows than the LP needs, once it has twice as many. */
  limitPool(spare: number): void;
  dispose(): void;
}
