import { Decisions } from "../../core/certificate/decisions.js";
import type { Question } from "../../core/certificate/proof.js";
import { Ascent, type Duals } from "../../core/kernel/ascent.js";
import { Point } from "../../core/kernel/point.js";
import { hasManyLevels } from "../../core/problem.js";
import { LevelPool } from "../../core/rows/level-pool.js";
import { PieceWriter } from "../../core/tree/piece-writer.js";
import type { Workspace } from "../../core/workspace.js";
import { Point as PointMessage, type RelaxByAscent, Relaxed, Split, type SplitIntoRegions } from "../../proto/index.js";
import { toPiece } from "../../proto/pieces.js";
import { required } from "../../proto/validate.js";
import type { Assignment, Outcome } from "../../runtime/assignment.js";
import { splitIntoRegions } from "./regions.js";

/** The ascent aims this far past the budget, so that rounding its multipliers does not undo the proof. */
const CLEARANCE = 1e-4;

interface Progress {
  readonly bound: number;
  readonly duals: Duals;
  readonly converged: boolean;
}

/** The root relaxation over the pool, by dual ascent. */
export class Master {
  private readonly point: Point;
  private readonly pool: LevelPool;
  private readonly ascent: Ascent;
  private readonly writer: PieceWriter;
  /** Ascent steps since the pool or the level last changed. */
  private steps = 0;

  constructor(private readonly workspace: Workspace) {
    this.point = new Point(workspace.kernel.variables);
    this.pool = new LevelPool(workspace);
    this.ascent = new Ascent(this.pool);
    this.writer = new PieceWriter(this.pool, new Decisions(workspace.problem.costs), workspace.meter);
  }

  async relaxByAscent({ question, weakest }: RelaxByAscent, task: Assignment): Promise<Outcome<Relaxed>> {
    await this.catchUp(task);
    const asked = required(question, "question");
    const progress = this.runAscent(asked, task, false);
    const questions = [required(weakest, "weakest question"), ...(hasManyLevels(task.problem) ? [asked] : [])];
    return { answer: this.toRelaxed(progress, questions) };
  }

  async split(request: SplitIntoRegions, task: Assignment): Promise<Outcome<Split>> {
    const question = required(request.question, "question");
    await this.catchUp(task);
    const progress = this.runAscent(question, task, true);
    const relaxed = this.toRelaxed(progress, [question]);
    const { converged, duals } = progress;
    const regions = converged ? splitIntoRegions(this.workspace, this.point, this.pool, duals, request.size) : [];
    return { answer: new Split({ relaxed, regions }) };
  }

  private async catchUp(task: Assignment): Promise<void> {
    const { poolRows, mostPoolRows } = task.parameters.master;
    const limit = this.pool.roomFor(Math.min(mostPoolRows, poolRows + this.pool.variables.count));
    if (this.pool.size > 2 * limit) {
      this.ascent.reset();
      this.pool.evict(limit, []);
    }
    this.pool.addCliques(await task.newCuts(this));
  }

  private toRelaxed({ bound, duals, converged }: Progress, questions: readonly Question[]): Relaxed {
    const proof = questions.some((question) => this.writer.leaf(duals, question))
      ? toPiece(this.writer.take(0))
      : undefined;
    return new Relaxed({ bound, converged, proof, point: new PointMessage(this.point.removed()) });
  }

  /** With `thorough` it takes all its steps, since stray multipliers would join regions that are better apart. */
  private runAscent({ level, budget }: Question, assignment: Assignment, thorough: boolean): Progress {
    const { settledGap, settledRows, ascentSteps } = this.workspace.parameters.master;
    const cutoff = budget * (1 + CLEARANCE) + CLEARANCE;
    if (this.pool.setLevel(level)) this.ascent.reset();
    this.ascent.resume(this.point);
    for (;;) {
      const { bound, estimate, activated, active } = this.ascent.advance(this.point, cutoff, assignment);
      const settled =
        !thorough && activated <= settledRows * active && Math.abs(estimate - bound) <= settledGap * budget;
      const converged = bound > cutoff || settled || ++this.steps >= ascentSteps;
      if (converged) this.steps = 0;
      if (converged || assignment.shouldPause()) return { bound, duals: this.ascent.duals(), converged };
    }
  }
}
