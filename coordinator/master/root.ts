import { Decisions } from "../../core/certificate/decisions.js";
import { overwhelming } from "../../core/certificate/disjoint.js";
import type { Question } from "../../core/certificate/proof.js";
import { Ascent, type Duals } from "../../core/kernel/ascent.js";
import type { Kernel } from "../../core/kernel/kernel.js";
import { RowPool } from "../../core/kernel/row-pool.js";
import { loadHighs } from "../../core/lp/highs.js";
import { LevelLp } from "../../core/lp/level-lp.js";
import { PieceWriter } from "../../core/tree/piece-writer.js";
import { Point, type Relax, Relaxed } from "../../proto/index.js";
import { toPiece } from "../../proto/pieces.js";
import { required } from "../../proto/validate.js";
import type { Assignment, Outcome } from "../../runtime/assignment.js";
import { Halver } from "./halver.js";
import { splitIntoRegions } from "./regions.js";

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
export class RootSolver {
  private readonly pool: RowPool;
  private readonly ascent: Ascent;
  private readonly decisions: Decisions;
  private readonly writer: PieceWriter;
  private lp: LevelLp | undefined;
  private halver: Halver | undefined;
  /** Ascent steps since the pool or the level last changed. */
  private steps = 0;

  constructor(private readonly kernel: Kernel) {
    this.pool = new RowPool(kernel);
    this.ascent = new Ascent(kernel);
    this.decisions = new Decisions(kernel.costs);
    this.writer = new PieceWriter(this.pool, this.decisions);
  }

  async relax(request: Relax, assignment: Assignment): Promise<Outcome> {
    const question = required(request.question, "question");
    this.limitPool();
    this.pool.add(await assignment.newCuts());
    const weakest = required(request.weakest, "weakest question");
    if (request.halving) return { relaxed: this.halve(question, weakest, assignment) };
    const { bound, duals, converged } = request.exact
      ? await this.runSimplex(question, assignment)
      : this.runAscent(question, assignment, request.regionSize > 0);
    const proves = this.writer.leaf(duals, weakest, "near");
    const proof = proves ? toPiece(this.writer.take(0)) : undefined;
    const { regionSize: size } = request;
    const regions = converged && size > 0 ? splitIntoRegions(this.kernel, this.pool, duals, question.level, size) : [];
    return { relaxed: new Relaxed({ bound, converged, proof, regions, point: new Point(this.kernel.point()) }) };
  }

  dispose(): void {
    this.lp?.dispose();
    this.lp = undefined;
  }

  private halve({ level, budget }: Question, weakest: Question, assignment: Assignment): Relaxed {
    if (this.halver?.level !== level) this.halver = new Halver(this.kernel, level, this.pool.cliques());
    const { halver } = this;
    halver.advance(budget, assignment);
    const leaf = halver.proof(budget, weakest.budget);
    const { bound, gain, finished: converged } = halver;
    return new Relaxed({ bound, gain, converged, proof: leaf && toPiece(leaf) });
  }

  private limitPool(): void {
    const limit = POOL_ROWS + this.kernel.graph.vertices;
    if (this.pool.size <= 2 * limit) return;
    this.dispose();
    this.ascent.reset();
    this.pool.evict(limit, []);
  }

  /** With `thorough` it takes all its steps, since stray multipliers would join regions that are better apart. */
  private runAscent({ level, budget }: Question, assignment: Assignment, thorough: boolean): Progress {
    const cutoff = budget * (1 + CLEARANCE) + CLEARANCE;
    this.ascent.resume(level);
    for (;;) {
      const { bound, estimate, activated, active } = this.ascent.advance(cutoff);
      // The further the bound is from the budget, the rougher a point will do for finding more cuts.
      const tolerance = Math.max(0.001 * budget, Math.min(0.3 * (budget - bound), 0.05 * bound));
      const settled = !thorough && activated <= 0.1 * active && Math.abs(estimate - bound) <= tolerance;
      const converged = bound > cutoff || settled || ++this.steps >= ASCENT_STEPS;
      if (converged) this.steps = 0;
      if (converged || assignment.shouldPause()) return { bound, duals: this.ascent.duals(), converged };
    }
  }

  private async runSimplex({ level, budget }: Question, assignment: Assignment): Promise<Progress> {
    if (this.lp?.level !== level) {
      this.dispose();
      this.lp = new LevelLp(await loadHighs(), this.kernel, this.pool, this.decisions, level);
      this.lp.addRows(this.ascent.tightRows());
    }
    const { lp } = this;
    for (;;) {
      const solution = lp.solve(budget * (1 + CLEARANCE) + 0.01, () => assignment.shouldPause());
      if (!solution) {
        const row = this.pool.blocked(level, (v) => !this.decisions.isFree(v));
        this.kernel.setPolicy([]);
        const duals = row === undefined ? { rows: [], values: [] } : { rows: [row], values: [overwhelming(budget)] };
        return { bound: 0, duals, converged: row !== undefined };
      }
      lp.publish(solution);
      lp.dropSlackRows();
      const converged =
        solution.objective > budget + CLEARANCE ||
        lp.addRows(this.pool.violated(level, 1e-3, Math.max(100, lp.rows.length >> 1))) === 0;
      if (converged || assignment.shouldPause()) return { bound: solution.objective, duals: solution.duals, converged };
    }
  }
}
