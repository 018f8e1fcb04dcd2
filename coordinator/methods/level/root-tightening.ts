import { Question, type Tightened, TightenRoot } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { checkPoint, rejectUnless } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Receipt, Step, Turn } from "../../schedule/step.js";
import { questionForTree } from "./bisection.js";
import type { Hints } from "./hints.js";

/** The work at one level. */
interface Attempt {
  readonly level: number;
  /** The best that a separator has reported, which only guides the schedule, and the best that came with a leaf. */
  bound: number;
  known: number;
  finished: boolean;
}

/** Has the separators add rounding cuts and rank cuts to the root of the tree's level, for as long as they raise its bound. */
export class RootTightening implements Step {
  private attempt: Attempt = { level: -1, bound: 0, known: 0, finished: true };

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly hints: Hints,
  ) {}

  private get question(): Question {
    return new Question(questionForTree(this.run, this.goal));
  }

  /** The cuts are still raising a bound that is too far from the budget for any tree. */
  get isFarOff(): boolean {
    const { attempt, run } = this;
    const reach = run.parameters.roundingCuts.treeReach * run.problem.meanCost;
    return !attempt.finished && attempt.bound > 0 && this.question.budget - attempt.bound > reach;
  }

  update(): void {
    const { level } = this.question;
    if (level !== this.attempt.level) this.attempt = { level, bound: 0, known: 0, finished: false };
  }

  next(turn: Turn): Job<"tightenRoot"> | undefined {
    const { attempt } = this;
    if (attempt.finished || !turn.hasRoom("separator")) return undefined;
    const { leavesALevel } = this.run.parameters.cutPool;
    return {
      operation: "tightenRoot",
      request: new TightenRoot({ question: this.question, known: attempt.known }),
      // The coordinator's own thread checks each leaf, so they may not come faster as the workers get more.
      seconds: turn.slice * Math.max(1, turn.running / leavesALevel),
      wanted: () => this.attempt === attempt,
      accept: (tightened, receipt) => this.accept(attempt, tightened, receipt),
    };
  }

  private accept(attempt: Attempt, { bound, converged, proof, point, promise }: Tightened, receipt: Receipt): void {
    const { run } = this;
    const { level } = attempt;
    rejectUnless(promise >= 0 && promise <= 1, "the promise of the cuts is out of range");
    if (point) checkPoint(point, run.problem);
    if (proof) {
      const leaf = fromPiece(proof);
      const cost = run.pieces.rootBound(leaf)(level).leastCost();
      run.cutPool.add(level, leaf);
      run.applyCheckedTree(() => leaf, level, cost, "root LP");
      attempt.known = Math.max(attempt.known, Math.min(bound, cost));
    }
    if (bound > attempt.bound) {
      attempt.bound = bound;
      this.hints.point = point ?? this.hints.point;
    }
    receipt.gained(promise);
    run.log.debug({ level, bound, converged }, "rounding cuts");
    attempt.finished ||= converged;
  }
}
