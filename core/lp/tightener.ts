import { Decisions } from "../certificate/decisions.js";
import type { ProofPiece } from "../certificate/proof.js";
import { Ascent, type Duals, NO_DUALS } from "../kernel/ascent.js";
import { type Control, UNINTERRUPTED } from "../kernel/control.js";
import { Point } from "../kernel/point.js";
import type { LevelPool } from "../rows/level-pool.js";
import type { Separator } from "../separators/separator.js";
import { TIGHTENING_SEPARATORS } from "../separators/tightening.js";
import { PieceWriter } from "../tree/piece-writer.js";
import type { Workspace } from "../workspace.js";

/** The work at one level. */
class Attempt {
  /** The best so far, in floating point. */
  bound = 0;
  duals: Duals = NO_DUALS;
  finished = false;
  /** The bound after each round. */
  readonly history: number[] = [];

  /** The mean gain of the last few rounds; infinite until those have ended. */
  paceOver(rounds: number): number {
    return (this.bound - (this.history.at(-1 - rounds) ?? -Infinity)) / rounds;
  }

  /** What the later half of the rounds has added to the bound; infinite until two have ended. */
  get gain(): number {
    const { history } = this;
    return history.length < 2 ? Infinity : history[history.length - 1] - history[(history.length - 1) >> 1];
  }
}

/** Raises one level's root bound above that of the cliques' LP, in rounds of separation and dual ascent. */
export class Tightener {
  attempt = new Attempt();
  /** That of the last step of the ascent. */
  readonly point: Point;
  private rounds: Generator<void> | undefined;
  private control = UNINTERRUPTED;
  private budget = Infinity;
  private readonly ascent: Ascent;
  private readonly quick: readonly Separator[];
  private readonly slow: readonly Separator[];
  private readonly writer: PieceWriter;

  /** Rows may be added to the pool at any pause. */
  constructor(
    private readonly workspace: Workspace,
    private readonly pool: LevelPool,
    kinds = TIGHTENING_SEPARATORS,
  ) {
    this.point = new Point(workspace.kernel.variables);
    this.ascent = new Ascent(pool);
    this.quick = kinds.quick.map((Kind) => new Kind(workspace, pool));
    this.slow = kinds.slow.map((Kind) => new Kind(workspace, pool));
    this.writer = new PieceWriter(pool, new Decisions(workspace.problem.costs), workspace.meter);
  }

  /** The level that it works on, once it has begun. */
  get level(): number | undefined {
    return this.rounds && this.pool.level;
  }

  /** Starts afresh, at the pool's level. */
  begin(): void {
    this.ascent.reset();
    this.attempt = new Attempt();
    this.rounds = this.work();
  }

  /** Works until a pause, or until the bound rises to what seems past the budget. */
  advance(budget: number, control: Control): void {
    const { attempt } = this;
    const goal = Math.max(budget, attempt.bound);
    this.control = control;
    this.budget = budget;
    while (!attempt.finished) {
      attempt.finished = this.rounds?.next().done ?? true;
      if (attempt.bound > goal || control.shouldPause()) return;
    }
  }

  /** That of the best bound so far. */
  leaf(): ProofPiece {
    this.writer.anyLeaf(this.attempt.duals, this.pool.level);
    return this.writer.take(0);
  }

  /** The share of the gap to the budget that some more rounds would close at the latest pace, up to 1. */
  get promise(): number {
    const { paceRounds, hopefulRounds } = this.workspace.parameters.roundingCuts;
    const gap = this.budget - this.attempt.bound;
    const hoped = hopefulRounds * this.attempt.paceOver(paceRounds);
    return hoped >= gap ? 1 : hoped / gap;
  }

  /** The quick separators gain little, and will not soon reach the budget. */
  private get isFlagging(): boolean {
    const { problem, parameters } = this.workspace;
    const { paceRounds, slowBelow } = parameters.roundingCuts;
    return this.promise < 1 && this.attempt.paceOver(paceRounds) < slowBelow * problem.meanCost;
  }

  /** Yields wherever the work may be paused. */
  private *work(): Generator<void> {
    const { attempt, pool, point, ascent } = this;
    const { problem, parameters } = this.workspace;
    const unpaused = { shouldStop: () => this.control.shouldStop(), shouldPause: () => false };
    const { stepsARound, mostEntries, leastRounds, leastGain } = parameters.roundingCuts;
    const isFull = (): boolean => pool.table().variables.length > mostEntries;
    ascent.resume(point);
    yield* this.ascend(parameters.master.ascentSteps);
    do {
      for (const separator of this.isFlagging ? [...this.quick, ...this.slow] : this.quick) {
        for (const rows of separator.separate(point, ascent.duals(), unpaused)) {
          pool.add(rows);
          if (isFull()) break;
          yield;
        }
      }
      yield* this.ascend(stepsARound);
      attempt.history.push(attempt.bound);
      if (isFull()) yield* this.makeRoom();
    } while (!isFull() && (attempt.history.length <= leastRounds || attempt.gain > leastGain * problem.meanCost));
  }

  /** The rows get other numbers, so the ascent must begin again. */
  private *makeRoom(): Generator<void> {
    const { attempt, pool, ascent } = this;
    const { parameters } = this.workspace;
    const { rows, values } = attempt.duals;
    const numbers = pool.evict(parameters.roundingCuts.keptShare * pool.size, Array.from(rows));
    attempt.duals = { rows: Array.from(rows, (row) => numbers[row]), values };
    ascent.reset();
    ascent.resume(this.point);
    yield* this.ascend(parameters.master.ascentSteps);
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
