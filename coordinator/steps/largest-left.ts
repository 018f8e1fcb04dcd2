import { type CliqueList, eachClique, NO_CLIQUES } from "../../core/graph/cliques.js";
import { FindLargest, type Searched, type Shard } from "../../proto/index.js";
import { rejectUnless } from "../../proto/validate.js";
import type { Plan } from "../plan.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";
import { type Quarry, ShardedSearch, type ShardWork } from "./sharded-search.js";

/** Finds a largest clique of what a policy leaves. */
export class LargestLeft implements Plan, Step, Quarry {
  readonly entries: Plan["entries"] = [{ step: this }];
  /** The largest so far. */
  clique: Uint32Array = NO_CLIQUES;
  private readonly search: ShardedSearch;
  private readonly remainsOf: (clique: Uint32Array) => Uint32Array;

  /** It looks no lower than the `floor`. */
  constructor(
    private readonly run: Run,
    private readonly policy: readonly number[],
    private readonly floor = 0,
  ) {
    this.remainsOf = run.problem.remainsOf(policy);
    this.search = new ShardedSearch(run, this);
  }

  get level(): number {
    return Math.max(this.floor, this.run.problem.levelOf(this.clique));
  }

  get done(): boolean {
    return this.search.finished;
  }

  cancel(): void {
    this.search.cancel();
  }

  next(turn: Turn): Job | undefined {
    return this.search.next(turn);
  }

  workOn(shard: Shard): ShardWork {
    return {
      operation: "findLargest",
      request: new FindLargest({ level: this.level, shard, policy: [...this.policy] }),
    };
  }

  judge({ clear, level }: Searched, cuts: CliqueList): boolean {
    const { problem, pieces } = this.run;
    rejectUnless(pieces.cliques.firstFault(cuts) < 0, "a cut is not a clique");
    const left = Array.from(eachClique(cuts), this.remainsOf);
    const best = left.reduce((a, b) => (problem.levelOf(b) > problem.levelOf(a) ? b : a), this.clique);
    rejectUnless(
      clear && level <= Math.max(this.floor, problem.levelOf(best)),
      "the search for the largest clique left anchors unsettled",
    );
    this.clique = best.slice();
    return false;
  }
}
