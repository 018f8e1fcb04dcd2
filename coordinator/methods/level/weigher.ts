import type { Incumbent } from "../../bounds.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import { LargestLeft } from "../../steps/largest-left.js";

/** Where levels are many, an incumbent often leaves less than the level that it was confirmed at. This finds what it leaves. */
export class Weigher implements Step {
  private work: { readonly policy: Incumbent["policy"]; readonly left: LargestLeft } | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
  ) {}

  update(): void {
    const { run, goal, work } = this;
    if (work?.left.done)
      goal.bounds.reach(
        { level: work.left.level, cost: run.problem.costOf(work.policy), policy: work.policy },
        "clique search",
      );
    const policy = goal.incumbent?.policy ?? [];
    // The search for the clique number does this for the empty policy.
    if (policy === work?.policy || policy.length === 0) return;
    work?.left.cancel();
    this.work = { policy, left: new LargestLeft(run, policy, Math.max(0, goal.lower - 1)) };
  }

  next(turn: Turn): Job | undefined {
    return this.work?.left.next(turn);
  }
}
