import { Trim, type Trimmed } from "../../../proto/index.js";
import type { Candidates } from "../../candidates.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import { withoutNeedless } from "../../steps/trimmer.js";

/**
 * The first policy for a target removes all that may go. This gives back one variable after another while the target holds,
 * so that a run has a sensible policy long before the local search of a dense graph finds one.
 */
export class Thinning implements Step {
  private policy: readonly number[];
  private doubtful: number[];

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
  ) {
    const { costs } = run.problem;
    this.policy = goal.incumbent?.policy ?? [];
    // The dearest first, and among equals the outermost, which lie in the fewest cliques.
    this.doubtful = this.policy.toSorted((u, v) => costs[v] - costs[u] || v - u);
  }

  /** It gives way to any better policy. */
  private get isLeading(): boolean {
    return this.run.problem.costOf(this.policy) <= this.candidates.bestValue;
  }

  next(turn: Turn): Job<"trim"> | undefined {
    if (this.doubtful.length === 0 || turn.running > 0 || !turn.hasRoom("separator")) return undefined;
    if (!this.isLeading) this.doubtful = [];
    const request = new Trim({ level: this.goal.weakest.level, policy: [...this.policy], doubtful: this.doubtful });
    return this.doubtful.length === 0
      ? undefined
      : {
          operation: "trim",
          request,
          wanted: () => this.isLeading,
          accept: (trimmed) => this.accept(request.level, trimmed),
        };
  }

  private accept(level: number, trimmed: Trimmed): void {
    this.policy = withoutNeedless(this.policy, this.doubtful, trimmed);
    this.doubtful = this.doubtful.slice(trimmed.examined);
    this.candidates.offer({ level, policy: [...this.policy], searched: true }, "trimming");
  }
}
