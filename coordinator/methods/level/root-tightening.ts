import { Question, type Tightened, TightenRoot } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";

/** Has the master add rounding cuts to the root of the tree's level, for as long as they raise its bound. */
export class RootTightening implements Step {
  private finishedLevel = -1;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
  ) {}

  next(turn: Turn): Job<"tightenRoot"> | undefined {
    const { goal } = this;
    const question = new Question(goal.treeQuestion());
    if (question.level === this.finishedLevel || turn.running > 0 || !turn.hasRoom("master")) return undefined;
    return {
      operation: "tightenRoot",
      request: new TightenRoot({ question, weakest: new Question(goal.weakest) }),
      wanted: () => goal.treeQuestion().level === question.level,
      accept: (tightened) => this.accept(question.level, tightened),
    };
  }

  private accept(level: number, { bound, converged, proof }: Tightened): void {
    const { run } = this;
    const leaf = proof && fromPiece(proof);
    if (leaf) run.applyCheckedTree(() => leaf, level, run.pieces.rootBound(leaf)(level).leastCost(), "root LP");
    run.log.debug({ level, bound, converged }, "rounding cuts");
    if (converged) this.finishedLevel = level;
  }
}
