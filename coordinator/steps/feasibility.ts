import { type CliqueList, listCliques } from "../../core/graph/cliques.js";
import { type Searched, SeparatePolicy, type Shard } from "../../proto/index.js";
import type { LowestCost } from "../goal.js";
import type { Plan } from "../plan.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";
import { applyProtectedClique } from "./protected-clique.js";
import { refutation } from "./refutation.js";
import { type Quarry, ShardedSearch, type ShardWork } from "./sharded-search.js";

/** A longer first policy would be of no use to anyone, and a burden to every checkpoint and result. */
const MOST_LISTED = 2 ** 22;

/** Tries removing everything that may go. That is a first incumbent, or a protected clique rules out every policy. */
export class Feasibility implements Plan, Step, Quarry {
  readonly entries: Plan["entries"] = [{ step: this }];
  readonly level: number;
  private readonly policy: number[];
  private readonly search: ShardedSearch;

  constructor(
    private readonly run: Run,
    private readonly goal: LowestCost,
  ) {
    this.level = goal.target;
    this.policy = run.problem.removableAt(this.level);
    this.search = new ShardedSearch(run, this, run.problem.isPlainlyFeasible(this.level) ? [] : undefined);
    this.update();
  }

  get done(): boolean {
    return this.search.finished || this.goal.incumbent !== undefined || this.goal.proof !== undefined;
  }

  update(): void {
    const { run, level, policy } = this;
    if (!this.search.finished || policy.length > MOST_LISTED) return;
    run.bounds.reach({ level, cost: run.problem.costOf(policy), policy }, "clique search");
  }

  next(turn: Turn): Job | undefined {
    return this.search.next(turn);
  }

  workOn(shard: Shard): ShardWork {
    const { level, policy } = this;
    const request = new SeparatePolicy({ level, policy, shard, maxCliques: 1, maximal: true });
    return { operation: "separatePolicy", request };
  }

  judge(searched: Searched, cuts: CliqueList): boolean {
    const { run, level } = this;
    const left = refutation(run, this.policy, level, searched, cuts);
    if (!left) return false;
    this.search.cancel();
    applyProtectedClique(run, listCliques([left]));
    return true;
  }
}
