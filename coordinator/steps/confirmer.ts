import { isDense } from "../../core/kernel/search.js";
import { type Candidate, type Report, Separate, type Separated, toWords } from "../../proto/index.js";
import { checkVertices, demand } from "../../proto/validate.js";
import type { Finder, Incumbent } from "../bounds.js";
import type { Goal } from "../goal.js";
import type { OpenSearch, OpenTrial, Run } from "../run.js";
import type { Job, Room, Source } from "../schedule/job.js";
import { refutation } from "./refutation.js";
import { Separation, type SeparationRequest } from "./separation.js";

const SPARSE_CLIQUES = 1000;
const MOST_PENDING = 8;
/** A candidate this far below the upper bound, which nobody has searched in full, is first confirmed halfway. */
const LADDER_FROM = 4;
/** A long search is wasted if a better candidate comes meanwhile, as is likely just after an improvement. */
const WEIGHT = { full: 3, deferred: 0.15, deferredSeconds: 1 };

interface Pending extends Incumbent {
  readonly searched: boolean;
  readonly finder: Finder;
  readonly searcher?: string;
}

/** Has the separators search what the best candidate leaves. It becomes the incumbent if every shard is clear. */
export class Confirmer implements Source {
  /** The upper bound when the tree first improved on it. */
  beforeTree: number | undefined;
  /** The worker that confirmed the last incumbent alone, and so remembers which of its roots are clear. */
  searcher: string | undefined;
  /** Best first. The others are tried if it is refuted. */
  private pending: Pending[] = [];
  private trial: { readonly candidate: Pending; readonly search: Separation } | undefined;
  /** Left unfinished by an earlier life of the run, or by an earlier turn of this goal. */
  private readonly inherited = new Map<Pending, OpenSearch & { readonly trial: OpenTrial }>();
  private confirmedAt = -Infinity;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly style: Pick<SeparationRequest, "maxCliques" | "bare" | "ilp"> = {},
    /** Whether the heuristics are still making headway. */
    private readonly hopeful: () => boolean = () => false,
  ) {
    for (const trial of run.trials) {
      const useful = (each: Goal): boolean => each.valueOf(trial.candidate) < each.upper;
      if (!run.goals.some(useful)) run.trials.delete(trial);
      if (!useful(goal)) continue;
      const candidate: Pending = { ...trial.candidate, searched: false, finder: "heuristic" };
      this.inherited.set(candidate, { trial, level: trial.search.level, owed: trial.search.owed });
      this.enlist(candidate);
    }
  }

  get weight(): number {
    const { goal } = this;
    const best = this.best();
    if (!best || best.searched || goal.fixedLevel) return WEIGHT.full;
    // A step of the ladder is cheap for what it gains, should time run out.
    const mayWait = best.level > goal.lower && goal.upper - best.level < LADDER_FROM;
    const recent = performance.now() - this.confirmedAt < 1000 * WEIGHT.deferredSeconds;
    if (!(mayWait && recent && this.hopeful())) return WEIGHT.full;
    // A task is charged its seconds over the weight, and that debt outlasts the deferral.
    return Math.max(WEIGHT.deferred, this.run.slice / WEIGHT.deferredSeconds);
  }

  /** What the upper bound will be if no candidate is refuted. */
  get inSight(): number {
    const best = this.best();
    return best ? Math.min(this.goal.upper, this.goal.valueOf(best)) : this.goal.upper;
  }

  get idle(): boolean {
    return this.best() === undefined;
  }

  /**
   * Throws a `RejectedMessage` for a candidate that is no policy, or is over the budget. A `searcher` has been through
   * this policy or one much like it, and is asked alone: it is done before another would have built its matrices.
   */
  offer(
    { level, policy, searched }: Pick<Candidate, "level" | "policy" | "searched">,
    finder: Finder,
    searcher?: string,
  ): void {
    checkVertices(policy, this.run.graph.vertices);
    const candidate = { level, policy, cost: this.run.costOf(policy), searched, finder, searcher };
    demand(candidate.cost < Infinity, "the candidate removes a protected vertex");
    demand(this.goal.valueOf(candidate) < Infinity, "the candidate is over the budget or the target");
    if (!this.pending.some((known) => this.compare(known, candidate) === 0)) this.enlist(candidate);
  }

  next(room: Room): Job | undefined {
    for (let candidate = this.best(); candidate; candidate = this.best()) {
      if (this.trial?.candidate !== candidate) this.begin(candidate);
      const search = this.trial?.search;
      if (!search?.finished) return search?.next(room);
      const { cost, policy, finder } = candidate;
      this.abandon();
      this.searcher = candidate.searcher;
      this.confirmedAt = performance.now();
      if (finder === "branch and cut") this.beforeTree ??= this.goal.upper;
      this.run.bounds.reach({ level: search.level, cost, policy }, finder);
    }
    this.abandon();
    return undefined;
  }

  private compare(a: Incumbent, b: Incumbent): number {
    return this.goal.valueOf(a) - this.goal.valueOf(b) || a.cost - b.cost;
  }

  private enlist(candidate: Pending): void {
    this.pending = [...this.pending, candidate].sort((a, b) => this.compare(a, b)).slice(0, MOST_PENDING);
  }

  private best(): Pending | undefined {
    const { incumbent, lower } = this.goal;
    this.pending = this.pending.filter((candidate) => {
      const value = this.goal.valueOf(candidate);
      return value >= lower && value < Infinity && (!incumbent || this.compare(candidate, incumbent) < 0);
    });
    return this.pending[0];
  }

  private abandon(): void {
    if (!this.trial) return;
    this.trial.search.cancel();
    this.run.trials.delete(this.trial);
    this.trial = undefined;
  }

  private begin(candidate: Pending): void {
    const gap = this.goal.fixedLevel || candidate.searched ? 0 : this.goal.upper - candidate.level;
    const earlier = this.inherited.get(candidate);
    const level = earlier?.level ?? candidate.level + (gap >= LADDER_FROM ? gap >> 1 : 0);
    const maxCliques = isDense(this.run.graph, level) ? 1 : SPARSE_CLIQUES;
    const request = { goal: Separate.Goal.INTEGER, level, policy: [...candidate.policy], maxCliques, ...this.style };
    const judge = (separated: Separated, report: Report): boolean => this.judge(candidate, level, separated, report);
    this.abandon();
    this.trial = { candidate, search: new Separation(this.run, request, judge, earlier?.owed, candidate.searcher) };
    this.inherited.delete(candidate);
    if (earlier) this.run.trials.delete(earlier.trial);
    this.run.trials.add(this.trial);
  }

  private judge(candidate: Pending, level: number, separated: Separated, report: Report): boolean {
    const left = refutation(this.run, candidate.policy, level, separated, report)?.length;
    if (left === undefined) return false;
    this.run.pool.repeat(toWords(report.cuts));
    const fields = { level: candidate.level, left, from: candidate.finder };
    this.run.surroundings.log[candidate.searched ? "warn" : "debug"](fields, "separation refuted a candidate");
    this.abandon();
    this.pending = this.pending.filter((other) => other !== candidate);
    this.enlist({ ...candidate, level: left, searched: false, searcher: undefined });
    return true;
  }
}
