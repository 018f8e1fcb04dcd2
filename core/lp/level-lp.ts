import type { Decisions } from "../certificate/decisions.js";
import type { LevelPool } from "../rows/level-pool.js";
import type { Row } from "../rows/row.js";
import type { Workspace } from "../workspace.js";
import type { Highs } from "./highs.js";
import { PoolLp } from "./pool-lp.js";

/** The HiGHS model of the level that the pool is at: the least cost that meets its rows. */
export class LevelLp extends PoolLp {
  readonly level: number;

  constructor(highs: Highs, workspace: Workspace, pool: LevelPool, decisions: Decisions) {
    super(highs, workspace, pool, decisions, 0);
    this.level = pool.level;
  }

  protected rowSource(): (row: number) => Row {
    return this.pool.rowsAt(this.level);
  }

  protected addColumns(costs: Float64Array): void {
    const to = this.columns.length - 1;
    this.model.addVars(new Float64Array(costs.length), new Float64Array(costs.length).fill(1));
    this.model.changeColsCost({ kind: "range", from: to + 1 - costs.length, to }, costs);
  }
}
