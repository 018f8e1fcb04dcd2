import type { Decisions } from "../certificate/decisions.js";
import type { Point } from "../kernel/point.js";
import type { RowPool } from "../kernel/row-pool.js";
import type { Tableau } from "../kernel/tableau.js";
import { type LpSolution, type Relaxation, RelaxationFailed } from "./relaxation.js";

/** The level LP in a dense tableau of the pool, which follows the tree's path. */
export class DenseLp implements Relaxation {
  constructor(
    private readonly tableau: Tableau,
    private readonly pool: RowPool,
    private readonly decisions: Decisions,
  ) {
    tableau.reset();
  }

  /** Throws `RelaxationFailed`. */
  solve(cutoff: number, shouldStop: () => boolean): LpSolution | undefined {
    const status = this.tableau.solve(this.decisions.trail, cutoff, shouldStop);
    if (status === "infeasible" || status === "stopped") return undefined;
    if (status === "failed") throw new RelaxationFailed("it is too much for the dense tableau");
    return { status, ...this.tableau.takeSolution() };
  }

  addRows(rows: readonly number[]): number {
    this.tableau.addRows(rows);
    return rows.length;
  }

  publish(_solution: LpSolution, point: Point): void {
    this.tableau.writeTo(point);
  }

  beforeBranching(): void {
    this.tableau.save(this.decisions.trail);
  }

  limitPool(spare: number): void {
    if (this.pool.size <= 2 * spare) return;
    this.pool.evict(spare, []);
    this.tableau.reset();
  }

  dispose(): void {}
}
