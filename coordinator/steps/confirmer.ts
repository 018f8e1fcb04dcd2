import type { CliqueList } from "../../core/graph/cliques.js";
import { WHOLE_GRAPH } from "../../core/graph/shard.js";
import type { Searched, Shard } from "../../proto/index.js";
import type { Candidates, Proposal } from "../candidates.js";
import type { Goal } from "../goal.js";
import type { OpenSearch, OpenTrial, Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";
import { refutation } from "./refutation.js";
import { ShardedSearch, type ShardWork } from "./sharded-search.js";

/** How a method has a policy searched. */
export interface PolicySearch {
  workOn(request: { level: number; policy: number[]; shard: Shard }): ShardWork;
  readonly undivided?: boolean;
  /** Windows lack the removed vertices, so the cliques found there are not maximal in the whole graph. */
  readonly ignoresZones?: boolean;
}

/** Has the separators search what the best candidate leaves. It becomes the incumbent if every shard is clear. */
export class Confirmer implements Step {
  /** The upper bound when the tree first improved on it. */
  beforeTree: number | undefined;
  private trial: { readonly candidate: Proposal; readonly search: ShardedSearch } | undefined;
  /** Left unfinished by an earlier life of the run, or by an earlier turn of this goal. */
  private readonly inherited = new Map<Proposal, OpenSearch & { readonly trial: OpenTrial }>();

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
    private readonly style: PolicySearch,
  ) {
    for (const trial of run.trials) {
      const useful = (each: Goal): boolean => each.valueOf(trial.candidate) < each.upper;
      if (!run.goals.some(useful)) run.trials.delete(trial);
      if (!useful(goal)) continue;
      const candidate: Proposal = { ...trial.candidate, searched: false, finder: "heuristic" };
      this.inherited.set(candidate, { trial, level: trial.search.level, owed: trial.search.owed });
      candidates.add(candidate);
    }
  }

  update(): void {
    for (let candidate = this.candidates.best; candidate; candidate = this.candidates.best) {
      const search = this.trial?.candidate === candidate ? this.trial.search : this.begin(candidate);
      if (!search.finished) return;
      const { cost, policy, finder } = candidate;
      this.abandon();
      if (finder === "branch and cut") this.beforeTree ??= this.goal.upper;
      this.goal.bounds.reach({ level: search.level, cost, policy }, finder);
    }
    this.abandon();
  }

  next(turn: Turn): Job | undefined {
    return this.trial?.search.next(turn);
  }

  private abandon(): void {
    if (!this.trial) return;
    this.trial.search.cancel();
    this.run.trials.delete(this.trial);
    this.trial = undefined;
  }

  private begin(candidate: Proposal): ShardedSearch {
    const { run, style } = this;
    const earlier = this.inherited.get(candidate);
    const level = earlier?.level ?? this.levelFor(candidate);
    const policy = [...candidate.policy];
    const quarry = {
      level,
      undivided: style.undivided,
      workOn: (shard: Shard) => style.workOn({ level, policy, shard }),
      judge: (searched: Searched, cuts: CliqueList) => this.judge(candidate, level, searched, cuts),
    };
    const owed = earlier?.owed ?? (style.ignoresZones ? [WHOLE_GRAPH] : undefined);
    this.abandon();
    this.trial = { candidate, search: new ShardedSearch(run, quarry, owed) };
    this.inherited.delete(candidate);
    if (earlier) run.trials.delete(earlier.trial);
    run.trials.add(this.trial);
    return this.trial.search;
  }

  /** A search halfway down is cheap for what it gains, should time run out. */
  private levelFor({ level, searched }: Proposal): number {
    const gap = this.goal.fixedLevel || searched ? 0 : this.goal.upper - level;
    return gap >= this.run.parameters.confirmation.halfwayFrom ? level + Math.floor(gap / 2) : level;
  }

  private judge(candidate: Proposal, level: number, searched: Searched, cuts: CliqueList): boolean {
    const clique = refutation(this.run, candidate.policy, level, searched, cuts);
    if (!clique) return false;
    const left = this.run.problem.levelOf(clique);
    this.run.pool.repeat(cuts);
    const fields = { level: candidate.level, left, from: candidate.finder };
    this.run.log[candidate.searched ? "warn" : "debug"](fields, "separation refuted a candidate");
    this.abandon();
    this.candidates.refute(candidate, left);
    return true;
  }
}
