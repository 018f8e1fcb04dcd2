import { type Report, Trim } from "../../proto/index.js";
import { demand, required } from "../../proto/validate.js";
import type { Incumbent } from "../bounds.js";
import type { Goal } from "../goal.js";
import type { Run } from "../run.js";
import type { Job, Room, Source } from "../schedule/job.js";
import type { Confirmer } from "./confirmer.js";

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
export class Trimmer implements Source {
  readonly weight = 1;
  private readonly trimmed = new WeakSet<readonly number[]>();
  private work: { original: Incumbent; policy: readonly number[]; doubtful: number[] } | undefined;
  private running = false;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
  ) {}

  get finished(): boolean {
    const { incumbent, fixedLevel } = this.goal;
    // A cheapest policy has no vertex to spare.
    if (fixedLevel || !incumbent) return true;
    if (this.work || !this.confirmer.idle) return false;
    if (this.trimmed.has(incumbent.policy)) return true;
    const doubtful = doubtfulVertices(this.run, incumbent);
    if (doubtful.length === 0) this.trimmed.add(incumbent.policy);
    else this.work = { original: incumbent, policy: incumbent.policy, doubtful };
    return doubtful.length === 0;
  }

  next(room: Room): Job | undefined {
    const worker = this.confirmer.searcher;
    if (this.finished || !this.work || this.running || !room("separator", worker)) return undefined;
    const { work } = this;
    this.running = true;
    return {
      role: "separator",
      work: { trim: new Trim({ level: work.original.level, policy: [...work.policy], doubtful: work.doubtful }) },
      seconds: this.run.slice,
      worker,
      wanted: () => true,
      accept: (report) => this.accept(work, report),
    };
  }

  private accept(work: NonNullable<Trimmer["work"]>, report: Report): void {
    const { needless, examined } = required(report.trimmed, "trimming");
    const tried = new Set(work.doubtful.slice(0, examined));
    demand(
      needless.every((v) => tried.has(v)),
      "a vertex that was given back was not in doubt",
    );
    const returned = new Set(needless);
    work.policy = work.policy.filter((v) => !returned.has(v));
    work.doubtful = work.doubtful.slice(examined);
    this.running = false;
    if (work.doubtful.length > 0) return;
    const policy = [...work.policy];
    this.work = undefined;
    this.trimmed.add(work.original.policy).add(policy);
    this.confirmer.offer({ level: work.original.level, policy, searched: true }, "trimming", this.confirmer.searcher);
  }
}
