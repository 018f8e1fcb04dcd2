import { profileOf } from "../../../core/parameters.js";
import { Explore, Pack, SeparatePolicy } from "../../../proto/index.js";
import { Candidates } from "../../candidates.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Method } from "../../plan.js";
import type { Run } from "../../run.js";
import type { Entry, Standings } from "../../schedule/step.js";
import { Confirmer, type PolicySearch } from "../../steps/confirmer.js";
import { Packing } from "../../steps/packing.js";
import { type TreeRules, TreeSearch } from "../../steps/tree-search.js";
import { Trimmer } from "../../steps/trimmer.js";
import { Hints } from "./hints.js";
import { LocalSearch } from "./local-search.js";
import { RegionSearch } from "./region-search.js";
import { RootGuide } from "./root-guide.js";
import { RootLoop } from "./root-loop.js";
import { RootTightening } from "./root-tightening.js";

function policySearch(run: Run): PolicySearch {
  return {
    workOn: (fields) => ({
      operation: "separatePolicy",
      request: new SeparatePolicy({
        ...fields,
        maxCliques: profileOf(run, fields.level).cutsACandidate,
        maximal: true,
      }),
    }),
  };
}

function treeRules(goal: Goal): TreeRules {
  return {
    question: () => goal.treeQuestion(),
    workOn: (fields) => ({ operation: "explore", request: new Explore(fields) }),
    restarts: true,
  };
}

/**
 * The default method, on one goal. The local search lowers the upper bound, and each of its policies is confirmed.
 * Disjoint cliques raise the lower bound first, then the root LP does, and then the tree, with regions and rounding
 * cuts beside it if it lasts. When the bounds meet, the policy is trimmed.
 */
export class LevelMethod implements Method {
  readonly candidates: Candidates;
  readonly entries: readonly Entry[];
  private readonly hints: Hints;
  private readonly confirmer: Confirmer;
  private readonly localSearch: LocalSearch;
  private readonly root: RootLoop;
  private readonly tree: TreeSearch;
  private readonly trimmer: Trimmer;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
  ) {
    const { shares } = run.parameters;
    const candidates = new Candidates(run, goal);
    const hints = new Hints(run, goal);
    const request = new Pack({ budget: goal.budget, floor: goal.fixedLevel ? goal.weakest.level : 0 });
    const packing = new Packing(run, goal, { operation: "pack", request }, (disjoint) => {
      hints.disjoint = disjoint;
    });
    this.candidates = candidates;
    this.hints = hints;
    this.confirmer = new Confirmer(run, goal, candidates, policySearch(run));
    this.localSearch = new LocalSearch(run, goal, candidates, hints);
    this.root = new RootLoop(run, goal, candidates, hints);
    this.tree = new TreeSearch(run, candidates, treeRules(goal));
    this.trimmer = new Trimmer(run, goal, candidates);
    this.entries = [
      { step: this.confirmer, share: () => shares.confirmation },
      {
        step: this.localSearch,
        share: () => (candidates.bestValue - goal.lower > 1 ? shares.localSearch : shares.lastLocalSearch),
        when: (seen) => candidates.leaveRoom && !this.awaitsForecast(seen),
      },
      { step: packing, when: () => !isSolved(goal) },
      {
        step: new RootGuide(run, goal, candidates, hints),
        when: (seen) => this.isBounding && this.followsSearch(seen),
      },
      { step: this.root, when: (seen) => this.isBounding && !this.followsSearch(seen) },
      // A cheaper candidate, once it is confirmed, lowers the budget that the tree must refute.
      { step: this.tree, when: () => this.isBranching && !(goal.fixedLevel && candidates.best) },
      // A region's task may be long, and a candidate must not have to wait for it.
      {
        step: new RegionSearch(run, goal, candidates, hints),
        when: (seen) => this.treeLasts(seen) && !candidates.best,
      },
      { step: new RootTightening(run, goal), share: () => shares.rootTightening, when: (seen) => this.treeLasts(seen) },
      { step: this.trimmer },
    ];
  }

  get done(): boolean {
    return this.trimmer.finished;
  }

  get firstBounds(): Method["firstBounds"] {
    const { goal } = this;
    const { disjoint } = this.hints;
    const { level, budget } = goal.weakest;
    const lmin = goal.fixedLevel ? disjoint?.cost(level) : disjoint?.leastLevel(budget);
    return {
      lmin: Math.min(lmin ?? 0, goal.lower),
      lmax: goal.incumbent ? (this.confirmer.beforeTree ?? goal.upper) : null,
    };
  }

  private get isBounding(): boolean {
    return this.hints.disjoint !== undefined && this.candidates.leaveRoom;
  }

  private get isBranching(): boolean {
    return this.isBounding && this.root.finished;
  }

  private awaitsForecast(seen: Standings): boolean {
    return this.hints.forecasts && !this.hints.disjoint && seen.capacity("separator").workers > 0;
  }

  /** The root leaves the cuts to a local search that is getting somewhere, unless a few more might end the run. */
  private followsSearch(seen: Standings): boolean {
    const { latest, forecasts } = this.hints;
    const { level, budget } = this.goal.question(this.candidates.bestValue - 1);
    const isClose = latest?.level === level && latest.bound >= this.run.parameters.root.ownCutsFrom * budget;
    const isSearching = seen.capacity("heuristic").workers > 0 && seen.isGaining(this.localSearch);
    return forecasts && isSearching && !isClose && !this.root.finished;
  }

  private treeLasts(seen: Standings): boolean {
    const { run, goal, tree } = this;
    const hasLasted = this.isBranching && seen.secondsOf(tree) >= run.parameters.tree.headStart;
    return hasLasted && profileOf(run, goal.treeQuestion().level).fallsApart;
  }
}
