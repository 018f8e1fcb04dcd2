import { Question, type Tightened, TightenRoot } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { rejectUnless } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Receipt, Step, Turn } from "../../schedule/step.js";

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
      accept: (tightened, receipt) => this.accept(question, tightened, receipt),
    };
  }

  private accept({ level, budget }: Question, { bound, gain, converged, proof }: Tightened, receipt: Receipt): void {
    const { run } = this;
    rejectUnless(bound >= 0 && gain >= 0, "the bound or its gain is out of range");
    const leaf = proof && fromPiece(proof);
    if (leaf) run.applyCheckedTree(leaf, level, run.pieces.rootBound(leaf)(level).leastCost(), "root LP");
    run.log.debug({ level, bound, gain, converged }, "rounding cuts");
    const hoped = run.parameters.roundingCuts.fullGain * (budget - bound);
    receipt.gained(gain < hoped ? gain / hoped : 1);
    if (converged) this.finishedLevel = level;
  }
}
