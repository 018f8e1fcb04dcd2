import { Decisions, KEPT, removes, variableOf } from "../certificate/decisions.js";
import { overwhelming } from "../certificate/disjoint.js";
import type { ProofPiece, Question } from "../certificate/proof.js";
import { Ascent, NO_DUALS, tightRows } from "../kernel/ascent.js";
import { type Control, UNINTERRUPTED, withoutPauses } from "../kernel/control.js";
import { Point } from "../kernel/point.js";
import { Tableau } from "../kernel/tableau.js";
import { DenseLp } from "../lp/dense-lp.js";
import { loadHighs } from "../lp/highs.js";
import { LevelLp } from "../lp/level-lp.js";
import { type LpSolution, type Relaxation, RelaxationFailed } from "../lp/relaxation.js";
import { type Profile, profileOf } from "../parameters.js";
import { LevelPool } from "../rows/level-pool.js";
import { TREE_SEPARATORS } from "../separators/kinds.js";
import type { Workspace } from "../workspace.js";
import { INTEGRAL, rank } from "./branching.js";
import { Cutter } from "./cutter.js";
import { searchSubtree } from "./depth-first.js";
import { PieceWriter } from "./piece-writer.js";

/** How far past the budget the LP goes, so that rounding its duals does not undo the proof. */
const CLEARANCE = 0.002;
/** Duals that fall short although the objective is this far past the budget are not merely rounded. */
const ASTRAY = { share: 1e-3, least: 0.1 };

export interface Exploration {
  readonly piece: ProofPiece;
  /** A policy within the budget that seems to reach the level. Its node stays open, in case it is refuted. */
  readonly policy?: number[];
  /** An exact search found that it does. */
  readonly searched?: boolean;
}

/** Branch and cut on the LP of one level at a time. A node is pruned only by its exact bound. */
export class Tree {
  readonly pool: LevelPool;
  private readonly point: Point;
  private readonly ascent: Ascent;
  private readonly tableau: Tableau;
  private readonly decisions: Decisions;
  private readonly cutter: Cutter;
  private readonly writer: PieceWriter;
  private lp: Relaxation;
  /** The dense tableau has failed, and HiGHS takes over at the next subtree. */
  private outgrown = false;
  /** The LP has no rows yet. */
  private cold = true;
  private profile: Profile;
  private question: Question = { level: 0, budget: 0 };
  private control = UNINTERRUPTED;
  private found: Omit<Exploration, "piece"> | undefined;

  constructor(
    readonly workspace: Workspace,
    separators = TREE_SEPARATORS,
  ) {
    const { kernel, problem, meter } = workspace;
    this.pool = new LevelPool(workspace);
    this.point = new Point(kernel.variables);
    this.ascent = new Ascent(this.pool);
    this.tableau = new Tableau(this.pool);
    this.decisions = new Decisions(problem.costs);
    this.lp = new DenseLp(this.tableau, this.pool, this.decisions);
    this.cutter = new Cutter(workspace, this.pool, separators);
    this.writer = new PieceWriter(this.pool, this.decisions, meter);
    this.profile = profileOf(workspace, 0);
  }

  /** Of the piece that is being written. */
  get nodes(): number {
    return this.writer.nodes;
  }

  dispose(): void {
    this.lp.dispose();
  }

  /** Each level begins with the dense tableau. */
  setLevel(level: number): void {
    if (level === this.pool.level) return;
    this.pool.setLevel(level);
    this.profile = profileOf(this.workspace, level);
    this.use(new DenseLp(this.tableau, this.pool, this.decisions));
  }

  async useHighs(): Promise<void> {
    this.use(new LevelLp(await loadHighs(), this.workspace, this.pool, this.decisions));
  }

  /** Searches a subtree until it is closed, a policy turns up, or time is out. What is left stays open. */
  async explore(subtree: number, path: readonly number[], question: Question, control: Control): Promise<Exploration> {
    this.setLevel(question.level);
    if (this.outgrown) await this.useHighs();
    return this.search(subtree, path, question, control);
  }

  /** The same with the LP solver in hand. If the dense tableau fails, the rest is left open. */
  search(subtree: number, path: readonly number[], question: Question, control: Control): Exploration {
    this.setLevel(question.level);
    this.question = question;
    this.control = control;
    this.cutter.resume();
    this.prepareLp();
    const piece = searchSubtree(subtree, path, this.decisions, this.writer, {
      process: () => this.process(),
      mustRest: () => this.found !== undefined || this.outgrown || control.shouldPause(),
    });
    return { piece, ...this.takeFound() };
  }

  private use(lp: Relaxation): void {
    this.lp.dispose();
    this.lp = lp;
    this.outgrown = false;
    this.cold = true;
  }

  private takeFound(): Tree["found"] {
    const { found } = this;
    this.found = undefined;
    return found;
  }

  private prepareLp(): void {
    const { lp, pool } = this;
    if (this.cold) this.warmUp();
    this.cold = false;
    const rows = pool.size;
    lp.limitPool(pool.roomFor(this.workspace.parameters.tree.poolRows));
    // The tableau starts afresh when the pool's rows are renumbered.
    if (lp instanceof DenseLp && pool.size < rows) this.warmUp();
  }

  /** Starts from the rows that dual ascent finds tight. A large LP would otherwise cut its way through many times as many. */
  private warmUp(): void {
    const { ascent, point, control } = this;
    const { tree, master } = this.workspace.parameters;
    const cutoff = this.question.budget + 1;
    if (!this.profile.warmsUp) return;
    ascent.reset();
    ascent.resume(point);
    for (let step = 0; step < master.ascentSteps && !control.shouldStop(); step++) {
      const { bound, estimate, activated, active } = ascent.advance(point, cutoff, control);
      const settled = activated <= tree.warmRows * active && Math.abs(estimate - bound) <= master.settledGap * bound;
      if (settled || bound > cutoff) break;
    }
    this.lp.addRows(tightRows(ascent.duals()));
  }

  /** Returns the variable to branch on, or nothing if the node was written as a leaf or as open. */
  private process(): number | undefined {
    const { decisions, question, workspace } = this;
    try {
      for (let solution = this.bound(); solution; solution = this.bound()) {
        const component = this.profile.fallsApart ? this.hardestComponent(solution) : [];
        if (!component) return undefined;
        const fixed = this.writer.fix(solution.duals, question, workspace.parameters.tree.leastFixings);
        const ranked = component.length > 0 ? component.filter((v) => decisions.isFree(v)) : rank(solution, decisions);
        if (ranked.length > 0) {
          this.lp.beforeBranching();
          return ranked[0];
        }
        if (!fixed)
          throw new RelaxationFailed("its solution neither closes the node nor leaves a variable to branch on");
      }
    } catch (error) {
      if (!(error instanceof RelaxationFailed && this.lp instanceof DenseLp)) throw error;
      this.outgrown = true;
      this.writer.open();
    }
    return undefined;
  }

  /**
   * A sparse graph's bound falls into components. Rounding them up may close the node, and then this returns nothing. It
   * settles the small components as a rule, so the variables worth branching on are those of the component with the most.
   */
  private hardestComponent(solution: LpSolution): number[] | undefined {
    if (this.writer.leaf(solution.duals, this.question)) return undefined;
    return this.writer.largestComponent(rank(solution, this.decisions, INTEGRAL));
  }

  /** Solves and cuts. Returns the solution to branch on, or nothing if the node was written as a leaf or as open. */
  private bound(): LpSolution | undefined {
    const { lp, writer, question, cutter, point } = this;
    const { budget } = question;
    const { tailingShare } = this.workspace.parameters.tree;
    if (this.decisions.removedCost > budget && writer.leaf(NO_DUALS, question)) return undefined;
    let cutoff = budget + CLEARANCE;
    for (let previous = -Infinity; ; ) {
      let paused = false;
      const solution = lp.solve(cutoff, () => {
        paused = this.control.shouldPause();
        return paused;
      });
      if (!solution) return this.closeUnsolved(paused);
      if (solution.objective > budget && writer.leaf(solution.duals, question, { quick: true })) return undefined;
      if (lp instanceof DenseLp && !(solution.objective <= budget * (1 + ASTRAY.share) + ASTRAY.least)) {
        throw new RelaxationFailed("its duals do not bear out its objective");
      }
      if (solution.status === "cutoff") {
        cutoff = Infinity;
        continue;
      }
      const policy = this.integralPolicy(solution);
      if (!policy && solution.objective - previous <= tailingShare * Math.abs(budget - solution.objective)) {
        return solution;
      }
      previous = solution.objective;
      const control = withoutPauses(this.control);
      if (!policy) lp.publish(solution, point);
      const rows = policy
        ? cutter.cutPolicy(point.setPolicy(policy), solution.duals, control)
        : cutter.cutPoint(point, solution.duals, control);
      if (Array.isArray(rows)) {
        if (lp.addRows(rows) > 0) continue;
        return solution;
      }
      if (rows) this.found = { policy, searched: rows === "searched" };
      writer.open();
      return undefined;
    }
  }

  private closeUnsolved(paused: boolean): undefined {
    const row = this.pool.blocked((v) => this.decisions.state[v] === KEPT, this.point);
    const duals = row === undefined ? undefined : { rows: [row], values: [overwhelming(this.question.budget)] };
    if (duals && this.writer.leaf(duals, this.question)) return;
    if (!paused) throw new RelaxationFailed("it is called infeasible, yet no row blocks it");
    this.writer.open();
  }

  private integralPolicy({ variables, values }: LpSolution): number[] | undefined {
    const chosen: number[] = [];
    for (let i = 0; i < values.length; i++) {
      if (values[i] > INTEGRAL && values[i] < 1 - INTEGRAL) return undefined;
      if (values[i] > 0.5 && this.decisions.isFree(variables[i])) chosen.push(variables[i]);
    }
    const policy = [...chosen, ...this.decisions.trail.filter(removes).map(variableOf)];
    return this.workspace.problem.costOf(policy) <= this.question.budget ? policy : undefined;
  }
}
