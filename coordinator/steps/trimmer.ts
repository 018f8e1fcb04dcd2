import { Trim, type Trimmed } from "../../proto/index.js";
import { demand } from "../../proto/validate.js";
import type { Incumbent } from "../bounds.js";
import type { Candidates } from "../candidates.js";
import { type Goal, isSolved } from "../goal.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";

/** The vertices for which the pool holds no clique that would pass the level were they given back. */
function doubtfulVertices({ pool, graph }: Run, { level, policy }: Incumbent): number[] {
  const removed = new Uint8Array(graph.vertices);
  const needed = new Uint8Array(graph.vertices);
  for (const v of policy) removed[v] = 1;
  for (const cuts of pool.kept) {
    for (let start = 1, end = 0; start < cuts.length; start = end + 1) {
      end = start + cuts[start - 1];
      let left = end - start;
      for (let at = start; at < end; at++) left -= removed[cuts[at]];
      for (let at = start; left >= level && at < end; at++) needed[cuts[at]] = 1;
    }
  }
  return policy.filter((v) => !needed[v]);
}

/** Gives back the vertices that an optimal policy does not need. The result is confirmed like any candidate. */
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
    const doubtful = doubtfulVertices(this.run, incumbent);
    if (doubtful.length === 0) this.trimmed.add(incumbent.policy);
    else this.work = { original: incumbent, policy: incumbent.policy, doubtful };
  }

  next(turn: Turn): Job<"trim"> | undefined {
    const { work } = this;
    if (!work || turn.running > 0 || !turn.hasRoom("separator", work.original.searcher)) return undefined;
    return {
      operation: "trim",
      request: new Trim({ level: work.original.level, policy: [...work.policy], doubtful: work.doubtful }),
      worker: work.original.searcher,
      accept: (trimmed) => this.accept(work, trimmed),
    };
  }

  private accept(work: NonNullable<Trimmer["work"]>, { needless, examined }: Trimmed): void {
    const tried = new Set(work.doubtful.slice(0, examined));
    demand(
      needless.every((v) => tried.has(v)),
      "a vertex that was given back was not in doubt",
    );
    const returned = new Set(needless);
    work.policy = work.policy.filter((v) => !returned.has(v));
    work.doubtful = work.doubtful.slice(examined);
    if (work.doubtful.length > 0) return;
    const policy = [...work.policy];
    this.work = undefined;
    this.trimmed.add(work.original.policy).add(policy);
    this.candidates.offer({ level: work.original.level, policy, searched: true }, "trimming", work.original.searcher);
  }
}
