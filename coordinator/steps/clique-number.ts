import { type CliqueList, eachClique } from "../../core/graph/cliques.js";
import { greedyClique } from "../../core/graph/greedy-clique.js";
import { FindLargest, type Searched, type Shard } from "../../proto/index.js";
import { rejectUnless } from "../../proto/validate.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";
import { type Quarry, ShardedSearch, type ShardWork } from "./sharded-search.js";

/** Finds a maximum clique of the whole graph, which makes the empty policy an incumbent. */
export class CliqueNumber implements Step, Quarry {
  private readonly search: ShardedSearch;

  constructor(private readonly run: Run) {
    const { graph } = run.problem;
    const { greedyFrom, greedyAnchors } = run.parameters.cliqueNumber;
    if (run.largest.clique.length === 0 && graph.edges >= greedyFrom)
      run.largest.clique = greedyClique(graph, greedyAnchors);
    this.search = new ShardedSearch(run, this, run.largest.search?.owed);
    run.largest.search = this.search;
  }

  get level(): number {
    return this.run.problem.levelOf(this.run.largest.clique);
  }

  update(): void {
    const { largest, bounds, zones } = this.run;
    const isKnownByZones = zones.all.length > 0 && zones.all.every(({ ceiling }) => ceiling <= this.level);
    if (largest.proven || !(isKnownByZones || this.search.finished)) return;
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
    const { run } = this;
    rejectUnless(run.pieces.cliques.firstFault(cuts) < 0, "a cut is not a clique");
    const isReached =
      level <= this.level || [...eachClique(cuts)].some((clique) => run.problem.levelOf(clique) >= level);
    rejectUnless(clear && isReached, "the search for the largest clique left anchors unsettled");
    run.offerLargest(cuts);
    return false;
  }
}
