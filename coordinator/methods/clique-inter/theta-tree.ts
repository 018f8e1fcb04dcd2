import { type Decisions, REMOVED, vertexOf } from "../../../core/certificate/decisions.js";
import { overwhelming } from "../../../core/certificate/disjoint.js";
import type { ProofPiece, Question } from "../../../core/certificate/proof.js";
import type { Control } from "../../../core/kernel/kernel.js";
import { roundPoint } from "../../../core/kernel/rounding.js";
import type { CliquePool } from "../../../core/rows/level-pool.js";
import { rank } from "../../../core/tree/branching.js";
import { searchSubtree } from "../../../core/tree/depth-first.js";
import type { PieceWriter } from "../../../core/tree/piece-writer.js";
import type { ThetaLp, ThetaSolution } from "./theta-lp.js";

const INTEGRAL = 1e-6;
const LEAST_FIXINGS = 4;
/** Whole solutions are rare high in the tree, and it is their cuts that keep it small. */
const BRANCHINGS_A_ROUNDING = 5;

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
    private readonly pool: CliquePool,
    private readonly decisions: Decisions,
    private readonly question: Question,
    private readonly control: Control,
    private readonly writer: PieceWriter,
  ) {}

  explore(subtree: number, path: readonly number[]): ProofPiece {
    return searchSubtree(subtree, path, this.decisions, this.writer, {
      process: () => this.process(),
      mustRest: () => this.found !== undefined || this.control.shouldPause(),
    });
  }

  /** Returns the vertex to branch on, or nothing if the node was written as a leaf or as open. */
  private process(): number | undefined {
    const { lp, writer, question, control } = this;
    const { level, budget } = question;
    for (let cutoff = level; ; ) {
      // Fixing can pass the budget too, by less than the LP can tell when costs are large.
      if (this.decisions.removedCost > budget && writer.leaf({ rows: [], values: [] }, question)) return undefined;
      const solution = lp.minimise(level, cutoff, () => control.shouldPause());
      if (!solution) return control.shouldPause() ? void writer.open() : this.decideWithoutLp();
      const passed = solution.status === "cutoff" || solution.theta > level;
      if (passed && writer.leaf(solution.duals, question)) return undefined;
      if (solution.status === "cutoff") cutoff = Infinity;
      else if (!lp.tighten(solution)) {
        const vertex = rank(solution, this.decisions, INTEGRAL).at(0);
        if (vertex === undefined) return this.decideWithoutLp(solution);
        if (++this.branchings >= BRANCHINGS_A_ROUNDING) {
          this.found = { level, policy: roundPoint(solution, this.decisions.costs, budget) };
        }
        lp.dropSlackRows();
        writer.fix(solution.duals, question, LEAST_FIXINGS);
        if (this.decisions.isFree(vertex)) return vertex;
      }
    }
  }

  /**
   * Judges a whole solution in whole numbers: it is a policy to separate, or a cut that it violates closes the node
   * or holds a vertex to branch on. So the search goes on even where rounding errors have led the LP astray.
   */
  private decideWithoutLp(solution?: ThetaSolution): number | undefined {
    const { decisions, question, pool, writer } = this;
    const { state, costs, trail } = decisions;
    const chosen = Array.from(solution?.vertices ?? []).filter(
      (v, i) => (solution?.values[i] ?? 0) > 0.5 && decisions.isFree(v),
    );
    const policy = [...chosen, ...trail.map(vertexOf).filter((v) => state[v] === REMOVED)];
    if (policy.reduce((total, v) => total + costs[v], 0) > question.budget) return chosen[0];
    const removed = new Set(policy);
    pool.setLevel(question.level);
    const row = pool.blocked((v) => !removed.has(v), this.lp.point);
    if (row === undefined) {
      this.found = { level: Math.min(question.level, Math.round(solution?.theta ?? Infinity)), policy };
      return void writer.open();
    }
    if (writer.leaf({ rows: [row], values: [overwhelming(question.budget)] }, question)) return undefined;
    const { variables: members, bounds } = pool.table();
    const vertex = members.subarray(bounds[row], bounds[row + 1]).find((v) => decisions.isFree(v));
    if (vertex === undefined) throw new Error("A clique of kept vertices did not close its node.");
    return vertex;
  }
}
