import { type Decisions, FREE, KEPT, REMOVED, removes, variableOf } from "../certificate/decisions.js";
import { isOutOfMemory } from "../errors.js";
import { NO_DUALS } from "../kernel/ascent.js";
import type { Point } from "../kernel/point.js";
import type { LevelPool } from "../rows/level-pool.js";
import type { Row } from "../rows/row.js";
import type { Workspace } from "../workspace.js";
import type { Highs, Model } from "./highs.js";
import type { LpSolution, Relaxation } from "./relaxation.js";

/** For the meter: a solve, and each row and column in each of its pivots. */
const NANOSECONDS = { solve: 300_000, lineAPivot: 40 };
/** HiGHS refuses an option that is infinite. */
const NO_CUTOFF = 1e30;

/** A persistent, warm-started HiGHS model over some of the pool's rows, with a column for each of their variables. */
export abstract class PoolLp implements Relaxation {
  /** The pool's number for each row. */
  rows: number[] = [];
  /** The variable of each column. Only variables that a row or a decision holds have one. */
  readonly columns: number[] = [];
  protected readonly model: Model;
  /** Those of the subclass's columns and rows, in the last solution. */
  protected ownValues: number[] = [];
  protected ownDuals: number[] = [];
  private readonly columnOf: Int32Array;
  private readonly appliedState: number[] = [];
  private ages: number[] = [];
  private lowers: number[] = [];
  private inModel = new Set<number>();

  constructor(
    protected readonly highs: Highs,
    protected readonly workspace: Workspace,
    protected readonly pool: LevelPool,
    protected readonly decisions: Decisions,
    /** How many columns, and how many rows, the subclass puts before those of the variables and the cuts. */
    private readonly own: number,
  ) {
    this.columnOf = new Int32Array(pool.variables.count).fill(-1);
    this.model = highs.createModel();
    // The rows have small whole coefficients, so it needs no scaling; exact steepest-edge weights are lost at each change of rows.
    this.model.options.set({
      output_flag: false,
      presolve: "off",
      solver: "simplex",
      simplex_scale_strategy: 0,
      simplex_dual_edge_weight_strategy: 1,
    });
  }

  dispose(): void {
    this.model.dispose();
  }

  /** Returns how many of the rows were not in the model yet. */
  addRows(candidates: readonly number[]): number {
    const rows = candidates.filter((row) => !this.inModel.has(row));
    if (rows.length === 0) return 0;
    const rowAt = this.rowSource();
    const starts = new Int32Array(rows.length + 1);
    const indices: number[] = [];
    const values: number[] = [];
    const lower = new Float64Array(rows.length);
    for (const [i, row] of rows.entries()) {
      const { variables, coefficients, demand } = rowAt(row);
      for (let column = 0; column < this.own; column++) values[indices.push(column) - 1] = 1;
      for (const [at, v] of variables.entries())
        values[indices.push(this.own + this.column(v)) - 1] = coefficients?.[at] ?? 1;
      starts[i + 1] = indices.length;
      lower[i] = demand;
      this.lowers.push(demand);
      this.inModel.add(row);
      this.rows.push(row);
      this.ages.push(0);
    }
    this.syncColumns();
    const shape = { format: "csr", numRows: rows.length, numCols: this.own + this.columns.length } as const;
    const matrix = { ...shape, starts, indices: Int32Array.from(indices), values: Float64Array.from(values) };
    this.model.addRows({ lower, upper: new Float64Array(rows.length).fill(this.highs.infinity), matrix });
    return rows.length;
  }

  /** Deletes the rows that have long been slack, once they are many enough to slow the simplex down. */
  dropSlackRows(): void {
    const { slackAge, slackShare } = this.workspace.parameters.highs;
    const stale = this.ages.map((age) => age >= slackAge);
    if (stale.filter(Boolean).length <= slackShare * this.rows.length) return;
    this.model.deleteRows({ kind: "mask", mask: [...Array(this.own).fill(false), ...stale] });
    this.lowers = this.lowers.filter((_, i) => !stale[i]);
    this.ages = this.ages.filter((_, i) => !stale[i]);
    this.setRows(this.rows.filter((_, i) => !stale[i]));
  }

  beforeBranching(): void {
    this.dropSlackRows();
  }

  limitPool(spare: number): void {
    const limit = spare + 4 * this.rows.length;
    if (this.pool.size <= 2 * limit) return;
    const renumbered = this.pool.evict(limit, this.rows);
    this.setRows(this.rows.map((row) => renumbered[row]));
  }

  /** Solves under the current decisions. Undefined if the model is infeasible or `shouldStop` ended the solve. */
  solve(cutoff: number, shouldStop: () => boolean): LpSolution | undefined {
    for (const decision of this.decisions.trail) if (removes(decision)) this.column(variableOf(decision));
    this.syncColumns();
    if (this.own + this.rows.length === 0) return this.trivialSolution();
    const { modelStatus: statuses } = this.highs.constants;
    this.model.options.set("objective_bound", Math.min(cutoff, NO_CUTOFF));
    let status = this.tryWarm(shouldStop);
    const expected: number[] = [statuses.optimal, statuses.objectiveBound, statuses.infeasible, statuses.interrupted];
    if (status === undefined || !expected.includes(status)) {
      // A warm start can go numerically astray where a cold one does not.
      this.model.clearSolver();
      status = this.run(shouldStop);
    }
    if (status === statuses.infeasible || status === statuses.interrupted) return undefined;
    if (!expected.includes(status)) throw new Error(`HiGHS ended a relaxation with status ${status}.`);
    return this.readSolution(status === statuses.optimal ? "optimal" : "cutoff");
  }

  publish({ values }: LpSolution, point: Point): void {
    const presence = point.presence.fill(1);
    for (let column = 0; column < values.length; column++) {
      presence[this.columns[column]] = Math.min(1, Math.max(0, 1 - values[column]));
    }
  }

  /** Gives what the model holds for each of the pool's rows. The subclass's columns join in with a coefficient of 1. */
  protected abstract rowSource(): (row: number) => Row;

  /** Adds columns from 0 to 1 that have these costs, after those that there are. */
  protected abstract addColumns(costs: Float64Array): void;

  /** HiGHS throws on a solver error, where it gives a status for other trouble. */
  private tryWarm(shouldStop: () => boolean): number | undefined {
    try {
      return this.run(shouldStop);
    } catch (error) {
      if (isOutOfMemory(error)) throw error;
      return undefined;
    }
  }

  private run(shouldStop: () => boolean): number {
    const { model, highs, rows, columns } = this;
    const { meter } = this.workspace;
    meter.count(NANOSECONDS.solve);
    return model.run({
      [highs.constants.callbackType.simplexInterrupt]: (event): undefined => {
        meter.count(NANOSECONDS.lineAPivot * (rows.length + columns.length));
        if (shouldStop()) event.interrupt();
      },
    }).modelStatus;
  }

  private trivialSolution(): LpSolution {
    const values = Float64Array.from(this.columns, (v) => Number(this.decisions.state[v] === REMOVED));
    return {
      status: "optimal",
      objective: this.decisions.removedCost,
      duals: NO_DUALS,
      variables: this.columns,
      values,
    };
  }

  private readSolution(status: LpSolution["status"]): LpSolution {
    const { colValue, rowValue, rowDual } = this.model.getSolution();
    const { own, ages, lowers } = this;
    for (let i = 0; i < ages.length; i++) ages[i] = rowValue[own + i] - lowers[i] > 1e-6 ? ages[i] + 1 : 0;
    this.ownValues = [...colValue.subarray(0, own)];
    this.ownDuals = [...rowDual.subarray(0, own)];
    const duals = { rows: this.rows.slice(), values: rowDual.subarray(own) };
    return {
      status,
      objective: this.model.getObjectiveValue(),
      duals,
      variables: this.columns,
      values: colValue.subarray(own),
    };
  }

  private setRows(rows: number[]): void {
    this.rows = rows;
    this.inModel = new Set(rows);
  }

  private column(v: number): number {
    if (this.columnOf[v] < 0) this.columnOf[v] = this.columns.push(v) - 1;
    return this.columnOf[v];
  }

  /** Creates the new columns in HiGHS, and gives all of them the bounds of the current decisions. */
  private syncColumns(): void {
    const { state, costs } = this.decisions;
    const fresh = this.columns.slice(this.appliedState.length);
    if (fresh.length > 0) {
      this.addColumns(Float64Array.from(fresh, (v) => (costs[v] === Infinity ? 0 : costs[v])));
      for (const _ of fresh) this.appliedState.push(FREE);
    }
    const indices: number[] = [];
    for (let column = 0; column < this.columns.length; column++) {
      if (this.appliedState[column] === state[this.columns[column]]) continue;
      this.appliedState[column] = state[this.columns[column]];
      indices.push(column);
    }
    if (indices.length === 0) return;
    const lower = indices.map((column) => Number(this.appliedState[column] === REMOVED));
    const upper = indices.map((column) => Number(this.appliedState[column] !== KEPT));
    this.model.changeColsBounds({ kind: "set", indices: indices.map((column) => this.own + column) }, lower, upper);
  }
}
