import type { Decisions } from "../../../core/certificate/decisions.js";
import type { Point } from "../../../core/kernel/point.js";
import type { Highs } from "../../../core/lp/highs.js";
import { PoolLp } from "../../../core/lp/pool-lp.js";
import type { LpSolution } from "../../../core/lp/relaxation.js";
import type { LevelPool } from "../../../core/rows/level-pool.js";
import type { Row } from "../../../core/rows/row.js";
import type { Workspace } from "../../../core/workspace.js";
import type { Lifting } from "./theta-lifting.js";

/** How far past the level θ must go, so that rounding the duals does not undo the proof. */
const CLEARANCE = 1e-3;

export interface ThetaSolution extends LpSolution {
  readonly theta: number;
}

/**
 * The published relaxation: the least θ with θ + Σ_K w ≥ |K| for each clique, within the budget. θ is column 0 and
 * the budget is row 0. Of the points with that θ it takes the cheapest, which is far nearer to a whole one.
 */
export class ThetaLp extends PoolLp {
  private readonly unit: number;
  private readonly weight: number;
  private floor = 0;

  constructor(
    highs: Highs,
    workspace: Workspace,
    pool: LevelPool,
    /** Holds the solution that was tightened last. */
    readonly point: Point,
    decisions: Decisions,
    readonly budget: number,
    private readonly lifting?: Lifting,
  ) {
    super(highs, workspace, pool, decisions, 1);
    this.unit = pool.variables.meanCost;
    this.weight = workspace.parameters.cliqueInter.thetaWeight * (budget / this.unit + 1);
    const none = { indices: new Int32Array(0), values: new Float64Array(0) };
    this.model.addCol(this.weight, 0, highs.infinity, none);
    this.model.addRow(-highs.infinity, budget / this.unit, none);
  }

  /** Bounds θ from below. A clique no larger than that is then never violated, and so never becomes a row. */
  setFloor(floor: number): void {
    if (floor !== this.floor) this.model.changeColBounds(0, floor, this.highs.infinity);
    this.floor = floor;
  }

  /**
   * Solves, or stops once θ is sure to pass `cutoff`. The duals are divided by the budget's, which makes them
   * multipliers for any level below θ. Those of cliques no larger than `level` would only weaken its bound.
   */
  minimise(level: number, cutoff: number, shouldStop: () => boolean): ThetaSolution | undefined {
    const solution = this.solve(this.weight * (cutoff + CLEARANCE) + this.budget / this.unit, shouldStop);
    if (!solution) return undefined;
    const rowAt = this.pool.rowsAt(level);
    const { rows, values: duals } = solution.duals;
    const scale = this.unit / (1 + Math.abs(this.ownDuals[0]));
    const values = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) if (duals[i] > 0 && rowAt(rows[i]).demand > 0) values[i] = duals[i] * scale;
    return { ...solution, duals: { rows, values }, theta: this.ownValues[0] };
  }

  /** Takes in cuts of the pool that the solution violates, and returns whether there were any. */
  tighten(solution: ThetaSolution): boolean {
    const level = Math.floor(solution.theta);
    const { cliqueInter } = this.workspace.parameters;
    const limit = Math.max(cliqueInter.rowsARound, Math.floor(cliqueInter.rowGrowth * this.rows.length));
    this.publish(solution, this.point);
    this.pool.setLevel(level);
    return this.addRows(this.pool.violated(this.point, solution.theta - level + cliqueInter.margin, limit)) > 0;
  }

  /** θ takes the place of the level, so the demands are those of level 0. */
  protected rowSource(): (row: number) => Row {
    const rowAt = this.pool.rowsAt(0);
    return (number) => {
      const row = rowAt(number);
      return { ...row, variables: this.lifting?.support(row.variables) ?? row.variables };
    };
  }

  protected addColumns(costs: Float64Array): void {
    const numCols = costs.length;
    const values = costs.map((cost) => cost / this.unit);
    const starts = Int32Array.from({ length: numCols + 1 }, (_, column) => column);
    const { numRows } = this.model.getDimensions();
    const matrix = { format: "csc", numRows, numCols, starts, indices: new Int32Array(numCols), values } as const;
    this.model.addCols({
      cost: values,
      lower: new Float64Array(numCols),
      upper: new Float64Array(numCols).fill(1),
      matrix,
    });
  }
}
