import { type Candidate, Question, TryGreedy } from "../../../proto/index.js";
import { checkVariables, rejectUnless } from "../../../proto/validate.js";
import type { Candidates } from "../../candidates.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";

/** Asks once for the greedy policies, and offers them one at a time. The best that is confirmed is ℓmax. */
export class Battery implements Step {
  /** Known once every policy has been tried. */
  lmax: number | undefined;
  private waiting: Candidate[] | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
  ) {}

  update(): void {
    const { goal, candidates, waiting } = this;
    while (waiting?.length && !candidates.best) candidates.offer(waiting.splice(0, 1)[0], "heuristic");
    if (isSolved(goal) || (waiting?.length === 0 && !candidates.best)) this.lmax ??= goal.upper;
  }

  next(turn: Turn): Job<"tryGreedy"> | undefined {
    if (this.waiting || turn.running > 0 || !turn.hasRoom("separator")) return undefined;
    const question = new Question(this.goal.weakest);
    return {
      operation: "tryGreedy",
      request: new TryGreedy({ question }),
      accept: ({ candidates }) => {
        for (const { policy } of candidates) {
          checkVariables(policy, this.run.problem);
          rejectUnless(this.run.problem.costOf(policy) <= question.budget, "a greedy policy is over the budget");
        }
        this.waiting = candidates.toSorted((a, b) => a.level - b.level);
      },
    };
  }
}
