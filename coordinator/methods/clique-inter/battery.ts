import { type Candidate, Question } from "../../../proto/index.js";
import { checkVertices, demand, required } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Room, Source } from "../../schedule/job.js";
import type { Confirmer } from "../../steps/confirmer.js";

/** Asks once for the greedy policies, and has each one separated in turn. The best of them is ℓmax. */
export class Battery implements Source {
  readonly weight = 1;
  private asked = false;
  private waiting: Candidate[] | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
  ) {}

  get finished(): boolean {
    return this.waiting?.length === 0 && this.confirmer.idle;
  }

  next(room: Room): Job | undefined {
    const { goal, confirmer, waiting } = this;
    while (waiting?.length && confirmer.idle) confirmer.offer(waiting.splice(0, 1)[0], "heuristic");
    if (this.asked) return confirmer.next(room);
    if (!room("heuristic")) return undefined;
    this.asked = true;
    const question = goal.question(goal.lower);
    return {
      role: "heuristic",
      work: { battery: new Question(question) },
      seconds: this.run.slice,
      wanted: () => true,
      accept: (report) => {
        const { greedy } = required(report.improved, "outcome");
        for (const { policy } of greedy) {
          checkVertices(policy, this.run.graph.vertices);
          demand(this.run.costOf(policy) <= question.budget, "a greedy policy is over the budget");
        }
        this.waiting = greedy.toSorted((a, b) => a.level - b.level);
      },
    };
  }
}
