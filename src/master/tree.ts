import { Decisions, keeping, removal } from "../certificate/decisions.js";
import { overwhelming } from "../certificate/disjoint.js";
import type { ProofPiece, Question } from "../certificate/proof.js";
import type { Control, Kernel } from "../kernel/kernel.js";
import { RowPool } from "../kernel/row-pool.js";
import { Cutter } from "./cutter.js";
import type { Highs } from "./highs.js";
import { LevelLp, type LpSolution } from "./level-lp.js";
import { PieceWriter } from "./piece-writer.js";

const INTEGRAL = 1e-6;
/** A node stops cutting when a round closes less than this share of its gap to the budget. */
const TAILING_OFF = 0.15;
const LEAST_FIXINGS = 3;
const POOL_ROWS = 20_000;

export interface Exploration {
  readonly piece: ProofPiece;
  /** A policy within the budget that an exact search found to reach the level. */
  readonly policy?: number[];
}

/** Depth-first branch and cut at one level. A node is pruned only by its exact bound. */
export class Tree {
  readonly pool: RowPool;
  private readonly decisions: Decisions;
  private readonly lp: LevelLp;
  private readonly cutter: Cutter;
  private readonly writer: PieceWriter;
  private question: Question;
  private control: Control;
  private policy: number[] | undefined;

  constructor(
    highs: Highs,
    private readonly kernel: Kernel,
    readonly level: number,
  ) {
    this.pool = new RowPool(kernel);
    this.decisions = new Decisions(kernel.costs);
    this.lp = new LevelLp(highs, kernel, this.pool, this.decisions, level);
    this.cutter = new Cutter(kernel, this.pool, level);
    this.writer = new PieceWriter(this.pool, this.decisions);
    this.question = { level, budget: 0 };
    this.control = kernel.control;
  }

  dispose(): void {
    this.lp.dispose();
  }

  /** Searches a subtree until it is closed, a policy turns up, or time is out. What is left stays open. */
  explore(subtree: number, path: readonly number[], budget: number, control: Control): Exploration {
    const limit = POOL_ROWS + 4 * this.lp.rows.length;
    if (this.pool.size > 2 * limit) this.lp.renumberRows(this.pool.evict(limit, this.lp.rows));
    this.question = { level: this.level, budget };
    this.control = control;
    this.kernel.control = { shouldStop: () => control.shouldStop(), shouldPause: () => false };
    this.policy = undefined;
    this.decisions.moveTo(path);
    this.visit();
    return { piece: this.writer.take(subtree), policy: this.policy };
  }

  private visit(): void {
    const solution = this.bound();
    if (!solution) return;
    const { decisions, writer } = this;
    writer.fix(solution.duals, this.question, LEAST_FIXINGS);
    const vertex = this.branchingVertex(solution);
    const depth = decisions.trail.length;
    if (vertex === undefined) {
      this.visit();
      return;
    }
    writer.branch(vertex);
    for (const decision of [removal(vertex), keeping(vertex)]) {
      decisions.push(decision);
      if (this.policy || this.control.shouldPause()) writer.open();
      else this.visit();
      decisions.undoTo(depth);
    }
  }

  /** Solves and cuts. Returns the solution to branch on, or nothing if the node was written as a leaf or as open. */
  private bound(): LpSolution | undefined {
    const { lp, writer, question } = this;
    const { budget } = question;
    lp.dropSlackRows();
    let cutoff = budget + 0.01;
    for (let previous = -Infinity; ; ) {
      const solution = lp.solve(cutoff, () => this.control.shouldPause());
      if (!solution) return this.closeUnsolved();
      if (solution.objective > budget && writer.leaf(solution.duals, question)) return undefined;
      if (solution.status === "cutoff") {
        cutoff = Infinity;
        continue;
      }
      const policy = this.integralPolicy(solution);
      if (!policy && solution.objective - previous < TAILING_OFF * (budget - solution.objective)) return solution;
      previous = solution.objective;
      lp.publish(solution);
      const rows = policy ? this.cutter.cutPolicy(policy) : this.cutter.cutPoint();
      if (rows && lp.addRows(rows) > 0) continue;
      if (!policy || rows?.length) return solution;
      if (rows) this.policy = policy;
      writer.open();
      return undefined;
    }
  }

  private closeUnsolved(): undefined {
    const row = this.lp.blockedRow();
    const duals = row === undefined ? undefined : { rows: [row], values: [overwhelming(this.question.budget)] };
    if (!duals || !this.writer.leaf(duals, this.question)) this.writer.open();
  }

  private integralPolicy({ values }: LpSolution): number[] | undefined {
    if (values.some((value) => value > INTEGRAL && value < 1 - INTEGRAL)) return undefined;
    const policy = this.lp.columns.filter((_, column) => values[column] > 0.5);
    const cost = policy.reduce((total, v) => total + this.kernel.costs[v], 0);
    return cost <= this.question.budget ? policy : undefined;
  }

  /** The most fractional free vertex. If rounding errors hid a prune, any that the solution removes will do. */
  private branchingVertex({ values }: LpSolution): number | undefined {
    let best: number | undefined;
    let bestScore = -1;
    for (let column = 0; column < values.length; column++) {
      const v = this.lp.columns[column];
      const value = values[column];
      const score = value * value * (1 - value) * this.kernel.costs[v];
      if (value <= 0 || score <= bestScore || !this.decisions.isFree(v)) continue;
      best = v;
      bestScore = score;
    }
    return best;
  }
}
