import { type Decisions, REMOVED, variableOf } from "../../../core/certificate/decisions.js";
import { overwhelming } from "../../../core/certificate/disjoint.js";
import type { ProofPiece, Question } from "../../../core/certificate/proof.js";
import { NO_DUALS } from "../../../core/kernel/ascent.js";
import type { Control } from "../../../core/kernel/control.js";
import { roundPoint } from "../../../core/kernel/rounding.js";
import type { LevelPool } from "../../../core/rows/level-pool.js";
import { INTEGRAL, rank } from "../../../core/tree/branching.js";
import { searchSubtree } from "../../../core/tree/depth-first.js";
import type { PieceWriter } from "../../../core/tree/piece-writer.js";
import type { Workspace } from "../../../core/workspace.js";
import type { ThetaLp, ThetaSolution } from "./theta-lp.js";

/** A policy within the budget, to be separated at `level`. */
export interface WholePoint {
  readonly level: number;
  readonly policy: number[];
}

/**
 * Branch and cut on the θ formulation, for one task. It searches for no clique: at a whole solution it
 * stops, and leaves the node open for when that policy has been separated. After a few branchings it stops too,
 * with a rounded point. A node is pruned only by its exact bound.
 */
export class ThetaTree {
  found: WholePoint | undefined;
  private branchings = 0;

  constructor(
    private readonly lp: ThetaLp,
    private readonly pool: LevelPool,
    private readonly decisions: Decisions,
    private readonly question: Question,
    private readonly task: Workspace & Control,
    private readonly writer: PieceWriter,
  ) {}

  explore(subtree: number, path: readonly number[]): ProofPiece {
    return searchSubtree(subtree, path, this.decisions, this.writer, {
      process: () => this.process(),
      mustRest: () => this.found !== undefined || this.task.shouldPause(),
    });
  }

  /** Returns the variable to branch on, or nothing if the node was written as a leaf or as open. */
  private process(): number | undefined {
    const { lp, writer, question, task } = this;
    const { level, budget } = question;
    const { branchingsARounding, leastFixings } = task.parameters.cliqueInter;
    for (let cutoff = level; ; ) {
      // Fixing can pass the budget too, by less than the LP can tell when costs are large.
      if (this.decisions.removedCost > budget && writer.leaf(NO_DUALS, question)) return undefined;
      const solution = lp.minimise(level, cutoff, () => task.shouldPause());
      if (!solution) return task.shouldPause() ? void writer.open() : this.decideWithoutLp();
      const passed = solution.status === "cutoff" || solution.theta > level;
      if (passed && writer.leaf(solution.duals, question)) return undefined;
      if (solution.status === "cutoff") cutoff = Infinity;
      else if (!lp.tighten(solution)) {
        const variable = rank(solution, this.decisions, INTEGRAL).at(0);
        if (variable === undefined) return this.decideWithoutLp(solution);
        if (++this.branchings >= branchingsARounding) {
          this.found = { level, policy: roundPoint(solution, this.decisions.costs, budget) };
        }
        lp.dropSlackRows();
        writer.fix(solution.duals, question, leastFixings);
        if (this.decisions.isFree(variable)) return variable;
      }
    }
  }

  /**
   * Judges a whole solution in whole numbers: it is a policy to separate, or a cut that it violates closes the node
   * or holds a variable to branch on. So the search goes on even where rounding errors have led the LP astray.
   */
  private decideWithoutLp(solution?: ThetaSolution): number | undefined {
    const { decisions, question, pool, writer, task } = this;
    const { state, trail } = decisions;
    const chosen = Array.from(solution?.variables ?? []).filter(
      (v, i) => (solution?.values[i] ?? 0) > 0.5 && decisions.isFree(v),
    );
    const policy = [...chosen, ...trail.map(variableOf).filter((v) => state[v] === REMOVED)];
    if (task.problem.costOf(policy) > question.budget) return chosen[0];
    const removed = new Set(policy);
    pool.setLevel(question.level);
    const row = pool.blocked((v) => !removed.has(v), this.lp.point);
    if (row === undefined) {
      this.found = { level: Math.min(question.level, Math.round(solution?.theta ?? Infinity)), policy };
      return void writer.open();
    }
    if (writer.leaf({ rows: [row], values: [overwhelming(question.budget)] }, question)) return undefined;
    const variable = pool
      .rowsAt(question.level)(row)
      .variables.find((v) => decisions.isFree(v));
    if (variable === undefined) throw new Error("A clique of kept variables did not close its node.");
    return variable;
  }
}
