import { type CliqueList, eachClique } from "../../core/graph/cliques.js";
import { FindLargest, type Searched, type Shard } from "../../proto/index.js";
import { rejectUnless } from "../../proto/validate.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";
import { type Quarry, ShardedSearch, type ShardWork } from "./sharded-search.js";

/** Finds a maximum clique of the whole graph, which makes the empty policy an incumbent. */
export class CliqueNumber implements Step, Quarry {
  private readonly search: ShardedSearch;

  constructor(private readonly run: Run) {
    this.search = new ShardedSearch(run, this, run.largest.search?.owed);
    run.largest.search = this.search;
  }

  get level(): number {
    return this.run.problem.levelOf(this.run.largest.clique);
  }

  update(): void {
    const { largest, bounds } = this.run;
    if (largest.proven || !this.search.finished) return;
    largest.proven = true;
    bounds.reach({ level: this.level, cost: 0, policy: [] }, "clique search");
  }

  next(turn: Turn): Job | undefined {
    return this.run.largest.proven ? undefined : this.search.next(turn);
  }

  workOn(shard: Shard): ShardWork {
    return { operation: "findLargest", request: new FindLargest({ level: this.level, shard }) };
  }

  judge({ clear, level }: Searched, cuts: CliqueList): boolean {
    const { largest, pieces, problem } = this.run;
    rejectUnless(pieces.cliques.firstFault(cuts) < 0, "a cut is not a clique");
    let best = largest.clique;
    for (const clique of eachClique(cuts)) if (problem.levelOf(clique) > problem.levelOf(best)) best = clique;
    rejectUnless(clear && level <= problem.levelOf(best), "the search for the largest clique left anchors unsettled");
    if (best === largest.clique) return false;
    largest.clique = best;
    this.run.onLargerClique();
    return false;
  }
}
