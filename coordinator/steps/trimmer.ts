import { Witnesses } from "../../core/rows/witnesses.js";
import { Trim, type Trimmed } from "../../proto/index.js";
import { rejectUnless } from "../../proto/validate.js";
import type { Incumbent } from "../bounds.js";
import type { Candidates } from "../candidates.js";
import { type Goal, isSolved } from "../goal.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";

/** The variables for which the pool holds no row that would be violated were they given back. */
function doubtfulVariables({ pool, problem }: Run, { level, policy }: Incumbent): number[] {
  const witnesses = new Witnesses(problem, policy, level);
  for (const cuts of pool.kept) witnesses.hear(cuts);
  return witnesses.doubtful;
}

/** Throws a `RejectedMessage` for an answer that gives back what was not asked about. */
export function withoutNeedless(
  policy: readonly number[],
  doubtful: readonly number[],
  { needless, examined }: Trimmed,
): number[] {
  const tried = new Set(doubtful.slice(0, examined));
  rejectUnless(
    needless.every((v) => tried.has(v)),
    "a vertex that was given back was not in doubt",
  );
  const returned = new Set(needless);
  return policy.filter((v) => !returned.has(v));
}

/** Gives back the vertices that an optimal policy does not need. */
export class Trimmer implements Step {
  private readonly trimmed = new WeakSet<readonly number[]>();
  private work: { original: Incumbent; policy: readonly number[]; doubtful: number[] } | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
  ) {}

  /** The goal is solved, by a policy that has no vertex to spare. A cheapest policy never has. */
  get finished(): boolean {
    const { goal } = this;
    if (!isSolved(goal)) return false;
    return goal.fixedLevel || !goal.incumbent || (this.trimmed.has(goal.incumbent.policy) && !this.candidates.best);
  }

  update(): void {
    const { incumbent } = this.goal;
    if (!incumbent || !isSolved(this.goal) || this.finished || this.work || this.candidates.best) return;
    const doubtful = doubtfulVariables(this.run, incumbent);
    if (doubtful.length === 0) this.trimmed.add(incumbent.policy);
    else this.work = { original: incumbent, policy: incumbent.policy, doubtful };
  }

  next(turn: Turn): Job<"trim"> | undefined {
    const { work } = this;
    if (!work || turn.running > 0 || !turn.hasRoom("separator")) return undefined;
    return {
      operation: "trim",
      request: new Trim({ level: work.original.level, policy: [...work.policy], doubtful: work.doubtful }),
      accept: (trimmed) => this.accept(work, trimmed),
    };
  }

  private accept(work: NonNullable<Trimmer["work"]>, trimmed: Trimmed): void {
    work.policy = withoutNeedless(work.policy, work.doubtful, trimmed);
    work.doubtful = work.doubtful.slice(trimmed.examined);
    if (work.doubtful.length > 0) return;
    const policy = [...work.policy];
    this.work = undefined;
    this.trimmed.add(work.original.policy).add(policy);
    const { run } = this;
    const { level } = work.original;
    // The trimming was an exact search too. A second one costs little, unless every zone's window must be cut again.
    if (run.problem.graph.zoning)
      this.goal.bounds.reach({ level, cost: run.problem.costOf(policy), policy }, "trimming");
    else this.candidates.offer({ level, policy, searched: true }, "trimming");
  }
}
