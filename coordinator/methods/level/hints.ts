import type { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { profileOf } from "../../../core/parameters.js";
import { hasManyLevels } from "../../../core/problem.js";
import type { Point } from "../../../proto/index.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";

/** What the steps of the level method guess about one goal. It only decides where they look. */
export class Hints {
  disjoint: Pick<DisjointCliques, "cost" | "leastLevel"> | undefined;
  /** The last point of a relaxation, which guides the local search. */
  point: Point | undefined;
  /** Whether the disjoint cliques will give a forecast. */
  readonly forecasts: boolean;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
  ) {
    this.forecasts = !goal.fixedLevel && profileOf(run, 1).forecasts;
  }

  /** A guess at the lowest level that the budget buys. */
  get forecast(): number | undefined {
    const { run, goal, disjoint } = this;
    if (!disjoint || !this.forecasts || hasManyLevels(run.problem)) return undefined;
    const { budget } = goal;
    return Math.max(goal.lower, disjoint.leastLevel(run.parameters.localSearch.forecastShare * budget));
  }
}
