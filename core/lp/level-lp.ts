import type { Decisions } from "../certificate/decisions.js";
import type { RowPool } from "../kernel/row-pool.js";
import type { Highs } from "./highs.js";
import { type Cut, PoolLp } from "./pool-lp.js";

/** The HiGHS model of one level: the least cost that brings each clique down to it. */
export class LevelLp extends PoolLp {
  constructor(
    highs: Highs,
    pool: RowPool,
    decisions: Decisions,
    readonly level: number,
  ) {
    super(highs, pool, decisions, 0);
  }

  protected cutOf(clique: Uint32Array): Cut {
    return { vertices: clique, lower: clique.length - this.level };
  }

  protected addColumns(costs: Float64Array): void {
    const to = this.columns.length - 1;
    this.model.addVars(new Float64Array(costs.length), new Float64Array(costs.length).fill(1));
    this.model.changeColsCost({ kind: "range", from: to + 1 - costs.length, to }, costs);
  }
}
