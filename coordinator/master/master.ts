import { Decisions } from "../../core/certificate/decisions.js";
import { overwhelming } from "../../core/certificate/disjoint.js";
import type { Question } from "../../core/certificate/proof.js";
import { Ascent, type Duals } from "../../core/kernel/ascent.js";
import type { Kernel } from "../../core/kernel/kernel.js";
import { Point } from "../../core/kernel/point.js";
import { loadHighs } from "../../core/lp/highs.js";
import { LevelLp } from "../../core/lp/level-lp.js";
import { CliquePool } from "../../core/rows/level-pool.js";
import { PieceWriter } from "../../core/tree/piece-writer.js";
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
import type { Assignment, Outcome, Workspace } from "../../runtime/assignment.js";
import { splitIntoRegions } from "./regions.js";
import { Halver } from "./tightener.js";

/** The ascent aims this far past the budget, so that rounding its multipliers does not undo the proof. */
const CLEARANCE = 1e-4;
const ASCENT_STEPS = 40;
const POOL_ROWS = 500_000;

interface Progress {
  readonly bound: number;
  readonly duals: Duals;
  readonly converged: boolean;
}

/** The root relaxation over the pool: by dual ascent, or by HiGHS where that leaves the question open. */
export class Master {
  private readonly kernel: Kernel;
  private readonly point: Point;
  private readonly pool: CliquePool;
  private readonly ascent: Ascent;
  private readonly decisions: Decisions;
  private readonly writer: PieceWriter;
  private lp: LevelLp | undefined;
  private halver: Halver | undefined;
  /** Ascent steps since the pool or the level last changed. */
  private steps = 0;

  constructor({ kernel }: Workspace) {
    this.kernel = kernel;
    this.point = new Point(kernel.vertices);
    this.pool = new CliquePool(kernel.vertices);
    this.ascent = new Ascent(this.pool);
    this.decisions = new Decisions(kernel.costs);
    this.writer = new PieceWriter(this.pool, this.decisions);
  }

  async relaxByAscent({ question, weakest }: RelaxByAscent, task: Assignment): Promise<Outcome<Relaxed>> {
    await this.catchUp(task);
    const progress = this.runAscent(required(question, "question"), task, false);
    return { answer: this.describe(progress, required(weakest, "weakest question")) };
  }

  async relaxBySimplex({ question, weakest }: RelaxBySimplex, task: Assignment): Promise<Outcome<Relaxed>> {
    await this.catchUp(task);
    const progress = await this.runSimplex(required(question, "question"), task);
    return { answer: this.describe(progress, required(weakest, "weakest question")) };
  }

  async split(request: SplitIntoRegions, task: Assignment): Promise<Outcome<Split>> {
    const question = required(request.question, "question");
    await this.catchUp(task);
    const progress = this.runAscent(question, task, true);
    const relaxed = this.describe(progress, question);
    const { converged, duals } = progress;
    const regions = converged
      ? splitIntoRegions(this.kernel, this.point, this.pool, duals, question.level, request.size)
      : [];
    return { answer: new Split({ relaxed, regions }) };
  }

  async tighten(request: TightenRoot, task: Assignment): Promise<Outcome<Tightened>> {
    const { level, budget } = required(request.question, "question");
    await this.catchUp(task);
    if (this.halver?.level !== level) this.halver = new Halver(this.kernel, level, this.pool.cliques(), this.halver);
    const { halver } = this;
    halver.advance(budget, task);
    const leaf = halver.proof(budget, required(request.weakest, "weakest question").budget);
    const { bound, gain, finished: converged } = halver;
    return { answer: new Tightened({ bound, gain, converged, proof: leaf && toPiece(leaf) }) };
  }

  dispose(): void {
    this.lp?.dispose();
    this.lp = undefined;
  }

  private async catchUp(task: Assignment): Promise<void> {
    const limit = POOL_ROWS + this.kernel.graph.vertices;
    if (this.pool.size > 2 * limit) {
      this.dispose();
      this.ascent.reset();
      this.pool.evict(limit, []);
    }
    this.pool.addCliques(await task.newCuts(this));
  }

  private describe({ bound, duals, converged }: Progress, weakest: Question): Relaxed {
    const proof = this.writer.leaf(duals, weakest, "near") ? toPiece(this.writer.take(0)) : undefined;
    return new Relaxed({ bound, converged, proof, point: new PointMessage(this.point.removed()) });
  }

  /** With `thorough` it takes all its steps, since stray multipliers would join regions that are better apart. */
  private runAscent({ level, budget }: Question, assignment: Assignment, thorough: boolean): Progress {
    const cutoff = budget * (1 + CLEARANCE) + CLEARANCE;
    this.pool.setLevel(level);
    this.ascent.resume(this.point);
    for (;;) {
      const { bound, estimate, activated, active } = this.ascent.advance(this.point, cutoff, assignment);
      // The further the bound is from the budget, the rougher a point will do for finding more cuts.
      const tolerance = Math.max(0.001 * budget, Math.min(0.3 * (budget - bound), 0.05 * bound));
      const settled = !thorough && activated <= 0.1 * active && Math.abs(estimate - bound) <= tolerance;
      const converged = bound > cutoff || settled || ++this.steps >= ASCENT_STEPS;
      if (converged) this.steps = 0;
      if (converged || assignment.shouldPause()) return { bound, duals: this.ascent.duals(), converged };
    }
  }

  private async runSimplex({ level, budget }: Question, assignment: Assignment): Promise<Progress> {
    this.pool.setLevel(level);
    if (this.lp?.level !== level) {
      this.dispose();
      this.lp = new LevelLp(await loadHighs(), this.pool, this.decisions, level);
      this.lp.addRows(this.ascent.tightRows());
    }
    const { lp } = this;
    for (;;) {
      const solution = lp.solve(budget * (1 + CLEARANCE) + 0.01, () => assignment.shouldPause());
      if (!solution) {
        const row = this.pool.blocked((v) => !this.decisions.isFree(v), this.point);
        this.point.setPolicy([]);
        const duals = row === undefined ? { rows: [], values: [] } : { rows: [row], values: [overwhelming(budget)] };
        return { bound: 0, duals, converged: row !== undefined };
      }
      lp.publish(solution, this.point);
      lp.dropSlackRows();
      const converged =
        solution.objective > budget + CLEARANCE ||
        lp.addRows(this.pool.violated(this.point, 1e-3, Math.max(100, lp.rows.length >> 1))) === 0;
      if (converged || assignment.shouldPause()) return { bound: solution.objective, duals: solution.duals, converged };
    }
  }
}
