import { type Improved, LowerCost, LowerLevel, type Point, Question } from "../../../proto/index.js";
import type { Work } from "../../../proto/operations.js";
import type { Candidates } from "../../candidates.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Receipt, Step, Turn } from "../../schedule/step.js";
import type { Hints } from "./hints.js";

type Improve = "lowerLevel" | "lowerCost";

/** Keeps the heuristic nodes at work on the value just below the best candidate's. */
export class LocalSearch implements Step {
  /** That of the best candidate, at the last report. */
  private value = Infinity;
  /** The seconds that each worker has been given since that was lowered. */
  private fruitless = 0;
  /** The last point that was handed out, and about how many nodes have had it. */
  private handedOut: { readonly point?: Point; nodes: number } = { nodes: 0 };

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
    private readonly hints: Hints,
  ) {}

  /** It has gone on for long without a better policy, though it may still be finding cuts. */
  get isOverdue(): boolean {
    return this.fruitless >= this.run.parameters.localSearch.overdueSeconds;
  }

  next(turn: Turn): Job<Improve> | undefined {
    const { workers, dedicated } = turn.capacity("heuristic");
    const shared = Math.floor((workers - dedicated) / this.run.parameters.localSearch.workersEach);
    const lanes = Math.max(1, dedicated + shared);
    if (turn.running >= lanes || !turn.hasRoom("heuristic")) return undefined;
    const { forecast } = this.hints;
    return {
      ...this.workWith(this.newPoint(lanes)),
      // One round at a level that cannot be reached may take longer than all the rest of the run.
      wanted: () => this.candidates.leaveRoom && (forecast ?? Infinity) >= this.goal.lower,
      accept: (improved, receipt) => this.accept(improved, receipt, turn.slice / lanes),
    };
  }

  private newPoint(lanes: number): Point | undefined {
    const { point } = this.hints;
    if (point !== this.handedOut.point) this.handedOut = { point, nodes: 0 };
    return this.handedOut.nodes++ < lanes ? point : undefined;
  }

  private workWith(point: Point | undefined): Work<Improve> {
    const { goal } = this;
    const question = new Question(goal.question(this.candidates.bestValue - 1));
    if (goal.fixedLevel) return { operation: "lowerCost", request: new LowerCost({ question, point }) };
    const fields = { floor: goal.lower, policy: [...(goal.incumbent?.policy ?? [])], forecast: this.hints.forecast };
    return { operation: "lowerLevel", request: new LowerLevel({ question, point, ...fields }) };
  }

  private accept({ stalled }: Improved, receipt: Receipt, seconds: number): void {
    const { bestValue } = this.candidates;
    if (bestValue !== this.value) receipt.gained(1);
    else if (stalled) receipt.gained(0);
    this.fruitless = bestValue === this.value ? this.fruitless + seconds : 0;
    this.value = bestValue;
  }
}
