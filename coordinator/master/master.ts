import { Decisions } from "../../core/certificate/decisions.js";
import { overwhelming } from "../../core/certificate/disjoint.js";
import type { Question } from "../../core/certificate/proof.js";
import { Ascent, type Duals, NO_DUALS, tightRows } from "../../core/kernel/ascent.js";
import { Point } from "../../core/kernel/point.js";
import { loadHighs } from "../../core/lp/highs.js";
import { LevelLp } from "../../core/lp/level-lp.js";
import { LevelPool } from "../../core/rows/level-pool.js";
import { PieceWriter } from "../../core/tree/piece-writer.js";
import type { Workspace } from "../../core/workspace.js";
import {
  Point as PointMessage,
  type RelaxByAscent,
  type RelaxBySimplex,
  Relaxed,
  Split,
  type SplitIntoRegions,
  Tightened,
  type TightenRoot,
} from "../../proto/index.js";
import { toPiece } from "../../proto/pieces.js";
import { required } from "../../proto/validate.js";
import type { Assignment, Outcome } from "../../runtime/assignment.js";
import { splitIntoRegions } from "./regions.js";
import { Tightener } from "./tightener.js";

/** The ascent aims this far past the budget, so that rounding its multipliers does not undo the proof. */
const CLEARANCE = 1e-4;
/** The simplex method takes in any row that is violated by more than a rounding error. */
const VIOLATION = 1e-3;

interface Progress {
  readonly bound: number;
  readonly duals: Duals;
  readonly converged: boolean;
}

/** The root relaxation over the pool: by dual ascent, or by HiGHS where that leaves the question open. */
export class Master {
  private readonly point: Point;
  private readonly pool: LevelPool;
  private readonly ascent: Ascent;
  private readonly decisions: Decisions;
  private readonly writer: PieceWriter;
  private lp: LevelLp | undefined;
  /** Ascent steps since the pool or the level last changed. */
  private steps = 0;

  constructor(private readonly workspace: Workspace) {
    this.point = new Point(workspace.kernel.variables);
    this.pool = new LevelPool(workspace);
    this.ascent = new Ascent(this.pool);
    this.decisions = new Decisions(workspace.problem.costs);
    this.writer = new PieceWriter(this.pool, this.decisions, workspace.meter);
  }

  async relaxByAscent({ question, weakest }: RelaxByAscent, task: Assignment): Promise<Outcome<Relaxed>> {
    await this.catchUp(task);
    const progress = this.runAscent(required(question, "question"), task, false);
    return { answer: this.toRelaxed(progress, required(weakest, "weakest question")) };
  }

  async relaxBySimplex({ question, weakest }: RelaxBySimplex, task: Assignment): Promise<Outcome<Relaxed>> {
    await this.catchUp(task);
    const progress = await this.runSimplex(required(question, "question"), task);
    return { answer: this.toRelaxed(progress, required(weakest, "weakest question")) };
  }

  async split(request: SplitIntoRegions, task: Assignment): Promise<Outcome<Split>> {
    const question = required(request.question, "question");
    await this.catchUp(task);
    const progress = this.runAscent(question, task, true);
    const relaxed = this.toRelaxed(progress, question);
    const { converged, duals } = progress;
    const regions = converged ? splitIntoRegions(this.workspace, this.point, this.pool, duals, request.size) : [];
    return { answer: new Split({ relaxed, regions }) };
  }

  async tighten(request: TightenRoot, task: Assignment): Promise<Outcome<Tightened>> {
    const { level, budget } = required(request.question, "question");
    await this.catchUp(task);
    const tightener = task.kept(Tightener);
    if (tightener.level !== level) tightener.begin(level, this.pool.cliques());
    tightener.advance(budget, task);
    const leaf = tightener.proof(budget, required(request.weakest, "weakest question").budget);
    const { bound, gain, finished: converged } = tightener.attempt;
    return { answer: new Tightened({ bound, gain, converged, proof: leaf && toPiece(leaf) }) };
  }

  dispose(): void {
    this.lp?.dispose();
    this.lp = undefined;
  }

  private async catchUp(task: Assignment): Promise<void> {
    const limit = task.parameters.master.poolRows + this.pool.variables.count;
    if (this.pool.size > 2 * limit) {
      this.dispose();
      this.ascent.reset();
      this.pool.evict(limit, []);
    }
    this.pool.addCliques(await task.newCuts(this));
  }

  private toRelaxed({ bound, duals, converged }: Progress, weakest: Question): Relaxed {
    const roundUpFrom = this.workspace.parameters.master.roundUpFrom * weakest.budget;
    const proof = this.writer.leaf(duals, weakest, roundUpFrom) ? toPiece(this.writer.take(0)) : undefined;
    return new Relaxed({ bound, converged, proof, point: new PointMessage(this.point.removed()) });
  }

  /** With `thorough` it takes all its steps, since stray multipliers would join regions that are better apart. */
  private runAscent({ level, budget }: Question, assignment: Assignment, thorough: boolean): Progress {
    const { nearBudget, nearGap, nearBound, settledRows, ascentSteps } = this.workspace.parameters.master;
    const cutoff = budget * (1 + CLEARANCE) + CLEARANCE;
    this.pool.setLevel(level);
    this.ascent.resume(this.point);
    for (;;) {
      const { bound, estimate, activated, active } = this.ascent.advance(this.point, cutoff, assignment);
      // The further the bound is from the budget, the rougher a point will do for finding more cuts.
      const tolerance = Math.max(nearBudget * budget, Math.min(nearGap * (budget - bound), nearBound * bound));
      const settled = !thorough && activated <= settledRows * active && Math.abs(estimate - bound) <= tolerance;
      const converged = bound > cutoff || settled || ++this.steps >= ascentSteps;
      if (converged) this.steps = 0;
      if (converged || assignment.shouldPause()) return { bound, duals: this.ascent.duals(), converged };
    }
  }

  private async runSimplex({ level, budget }: Question, assignment: Assignment): Promise<Progress> {
    this.pool.setLevel(level);
    if (this.lp?.level !== level) {
      this.dispose();
      this.lp = new LevelLp(await loadHighs(), this.workspace, this.pool, this.decisions);
      this.lp.addRows(tightRows(this.ascent.duals()));
    }
    const { lp } = this;
    const { rowsARound, rowGrowth } = this.workspace.parameters.highs;
    for (;;) {
      const solution = lp.solve(budget * (1 + CLEARANCE) + 0.01, () => assignment.shouldPause());
      if (!solution) {
        const row = this.pool.blocked((v) => !this.decisions.isFree(v), this.point);
        this.point.setPolicy([]);
        const duals = row === undefined ? NO_DUALS : { rows: [row], values: [overwhelming(budget)] };
        return { bound: 0, duals, converged: row !== undefined };
      }
      lp.publish(solution, this.point);
      lp.dropSlackRows();
      const converged =
        solution.objective > budget + CLEARANCE ||
        lp.addRows(
          this.pool.violated(this.point, VIOLATION, Math.max(rowsARound, Math.floor(rowGrowth * lp.rows.length))),
        ) === 0;
      if (converged || assignment.shouldPause()) return { bound: solution.objective, duals: solution.duals, converged };
    }
  }
}
