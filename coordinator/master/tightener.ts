import { Decisions } from "../../core/certificate/decisions.js";
import type { ProofPiece } from "../../core/certificate/proof.js";
import type { CliqueList } from "../../core/graph/cliques.js";
import { Ascent, type Duals, NO_DUALS } from "../../core/kernel/ascent.js";
import { type Control, UNINTERRUPTED } from "../../core/kernel/control.js";
import { Point } from "../../core/kernel/point.js";
import { LevelPool } from "../../core/rows/level-pool.js";
import { TIGHTENING_SEPARATORS } from "../../core/separators/kinds.js";
import type { Separator } from "../../core/separators/separator.js";
import { PieceWriter } from "../../core/tree/piece-writer.js";
import type { Workspace } from "../../core/workspace.js";

/** The work at one level. */
class Attempt {
  /** The best so far, in floating point. */
  bound = 0;
  duals: Duals = NO_DUALS;
  finished = false;
  /** The bound after each round. */
  readonly history: number[] = [];
  /** The last leaf, with the bound that its multipliers had and the cost that it shows exactly. */
  proven?: { readonly bound: number; readonly cost: number; readonly leaf: ProofPiece };

  /** What the later half of the rounds has added to the bound; infinite until two have ended. */
  get gain(): number {
    const { history } = this;
    return history.length < 2 ? Infinity : history[history.length - 1] - history[(history.length - 1) >> 1];
  }
}

/** Raises one level's root bound above that of the cliques' LP, in rounds of separation and dual ascent. */
export class Tightener {
  attempt = new Attempt();
  private rounds: Generator<void> | undefined;
  private control = UNINTERRUPTED;
  private readonly point: Point;
  private readonly pool: LevelPool;
  private readonly ascent: Ascent;
  private readonly separators: readonly Separator[];
  private readonly writer: PieceWriter;

  constructor(private readonly workspace: Workspace) {
    this.point = new Point(workspace.kernel.variables);
    this.pool = new LevelPool(workspace);
    this.ascent = new Ascent(this.pool);
    this.separators = TIGHTENING_SEPARATORS.map((Kind) => new Kind(workspace, this.pool));
    this.writer = new PieceWriter(this.pool, new Decisions(workspace.problem.costs), workspace.meter);
  }

  /** The level that it works on, once it has begun. */
  get level(): number | undefined {
    return this.rounds && this.pool.level;
  }

  begin(level: number, cliques: CliqueList): void {
    this.ascent.reset();
    this.pool.clear();
    this.pool.setLevel(level);
    this.pool.addCliques(cliques);
    this.attempt = new Attempt();
    this.rounds = this.work();
  }

  /** Works until a pause, or until the bound seems to pass the budget. */
  advance(budget: number, control: Control): void {
    const { attempt } = this;
    this.control = control;
    while (!attempt.finished) {
      attempt.finished = this.rounds?.next().done ?? true;
      if (this.passes(budget) || control.shouldPause()) return;
    }
  }

  /** A leaf that refutes `weakest`, a budget of at most `budget`, if one is at hand or worth making. */
  proof(budget: number, weakest: number): ProofPiece | undefined {
    const { attempt, writer } = this;
    if (this.passes(budget) || this.isWorthProving(weakest)) {
      attempt.proven = {
        bound: attempt.bound,
        cost: writer.anyLeaf(attempt.duals, this.pool.level),
        leaf: writer.take(0),
      };
    }
    return attempt.proven && attempt.proven.cost > weakest ? attempt.proven.leaf : undefined;
  }

  private passes(budget: number): boolean {
    return this.attempt.bound > Math.max(budget, this.attempt.proven?.bound ?? 0);
  }

  /** Rounding up the components is likely to add about as much as it did last time. */
  private isWorthProving(weakest: number): boolean {
    const { proven, bound, finished, history } = this.attempt;
    if (!proven) return finished || history.length > 1;
    const risen = bound - proven.bound;
    return risen > 0 && (finished || proven.cost + risen > weakest);
  }

  /** Yields wherever the work may be paused. */
  private *work(): Generator<void> {
    const { attempt, pool, point, ascent } = this;
    const { kernel, parameters } = this.workspace;
    const { stepsARound, mostEntries, leastRounds, leastGain } = parameters.roundingCuts;
    const isFull = (): boolean => pool.table().variables.length > mostEntries;
    ascent.resume(point);
    yield* this.ascend(parameters.master.ascentSteps);
    do {
      for (const separator of this.separators) {
        for (const rows of separator.separate(point, ascent.duals(), UNINTERRUPTED)) {
          pool.add(rows);
          if (isFull()) break;
          yield;
        }
      }
      yield* this.ascend(stepsARound);
      attempt.history.push(attempt.bound);
    } while (
      !isFull() &&
      (attempt.history.length <= leastRounds || attempt.gain > leastGain * kernel.variables.meanCost)
    );
  }

  private *ascend(steps: number): Generator<void> {
    const { attempt, ascent } = this;
    for (let step = 0; step < steps; step++) {
      const { bound } = ascent.advance(this.point, Infinity, this.control);
      if (bound > attempt.bound) Object.assign(attempt, { bound, duals: ascent.duals() });
      yield;
    }
  }
}
