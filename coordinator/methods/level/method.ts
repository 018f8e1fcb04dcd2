import { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { profileOf } from "../../../core/parameters.js";
import { hasManyLevels } from "../../../core/problem.js";
import { Explore, Pack, SeparatePolicy } from "../../../proto/index.js";
import { Candidates } from "../../candidates.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Method } from "../../plan.js";
import type { Run } from "../../run.js";
import type { Entry, Standings, Step } from "../../schedule/step.js";
import { Confirmer, type PolicySearch } from "../../steps/confirmer.js";
import { Packing } from "../../steps/packing.js";
import { applyProtectedClique } from "../../steps/protected-clique.js";
import { type TreeRules, TreeSearch } from "../../steps/tree-search.js";
import { Trimmer } from "../../steps/trimmer.js";
import { questionForTree } from "./bisection.js";
import { Hints } from "./hints.js";
import { LocalSearch } from "./local-search.js";
import { RegionSearch } from "./region-search.js";
import { RootGuide } from "./root-guide.js";
import { RootLoop } from "./root-loop.js";
import { RootTightening } from "./root-tightening.js";
import { Thinning } from "./thinning.js";
import { Weigher } from "./weigher.js";
import { ZonePacking } from "./zone-packing.js";
import { ZoneSearch } from "./zone-search.js";

export function policySearch(run: Run): PolicySearch {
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

function treeRules(run: Run, goal: Goal): TreeRules {
  return {
    question: () => questionForTree(run, goal),
    workOn: (fields) => ({ operation: "explore", request: new Explore(fields) }),
  };
}

/**
 * The default method, on one goal. The local search lowers the upper bound, and each of its policies is confirmed.
 * Disjoint cliques raise the lower bound first, then the root LP does, and then the tree, with regions and further
 * cuts beside it on a sparse graph. When the bounds meet, the policy is trimmed. A graph with zones is first solved
 * zone by zone, which as a rule is enough.
 */
export class LevelMethod implements Method {
  readonly candidates: Candidates;
  readonly entries: readonly Entry[];
  private readonly hints: Hints;
  private readonly confirmer: Confirmer;
  private readonly localSearch: LocalSearch;
  private readonly root: RootLoop;
  private readonly trimmer: Trimmer;
  private readonly zones: ZoneSearch | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
  ) {
    const candidates = new Candidates(run, goal);
    const hints = new Hints(run, goal);
    this.candidates = candidates;
    this.hints = hints;
    this.confirmer = new Confirmer(run, goal, candidates, policySearch(run));
    this.localSearch = new LocalSearch(run, goal, candidates, hints);
    this.root = new RootLoop(run, goal, candidates, hints);
    this.trimmer = new Trimmer(run, goal, candidates);
    const zones = run.problem.graph.zoning && new ZoneSearch(run, goal, hints);
    this.zones = zones;
    const whole = this.wholeGraphEntries().map(({ when, ...entry }) => ({
      ...entry,
      when: (seen: Standings) => (zones?.finished ?? true) && (when?.(seen) ?? true),
    }));
    this.entries = [
      { step: this.confirmer },
      ...this.firstSteps().map((step) => ({ step, when: () => !isSolved(goal) })),
      ...(zones ? [{ step: zones }] : []),
      ...whole,
      { step: this.trimmer },
    ];
  }

  get done(): boolean {
    return this.trimmer.finished;
  }

  get findsCliqueNumber(): boolean {
    return this.zones !== undefined && !this.zones.finished;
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

  private firstSteps(): Step[] {
    const { run, goal, hints } = this;
    const { problem } = run;
    // Removing edges leaves every vertex, so there level 0 is out of reach.
    if (problem.kind === "edges" && problem.graph.vertices > 0) applyProtectedClique(run, listCliques([[0]]));
    const isDenseTarget = goal.fixedLevel && !this.zones && !profileOf(run, goal.weakest.level).repairs;
    const thinning = isDenseTarget ? [new Thinning(run, goal, this.candidates)] : [];
    if (!hasManyLevels(problem)) return [this.zones ? new ZonePacking(run, goal, hints) : this.packing(), ...thinning];
    hints.disjoint = new DisjointCliques(problem);
    return goal.fixedLevel ? thinning : [new Weigher(run, goal)];
  }

  private packing(): Step {
    const { run, goal } = this;
    const request = new Pack({ budget: goal.budget, floor: goal.fixedLevel ? goal.weakest.level : 0 });
    return new Packing(run, goal, { operation: "pack", request }, (disjoint) => {
      this.hints.disjoint = disjoint;
    });
  }

  /** The steps whose workers each hold the graph's whole core. */
  private wholeGraphEntries(): Entry[] {
    const { run, goal, candidates, hints } = this;
    const tightening = new RootTightening(run, goal, hints);
    return [
      {
        step: this.localSearch,
        leastShare: run.parameters.localSearch.leastShare,
        when: (seen) => candidates.leaveRoom && !this.awaitsForecast(seen),
      },
      { step: new RootGuide(run, goal, candidates, hints), when: (seen) => this.isAtRoot && this.followsSearch(seen) },
      { step: this.root, when: (seen) => this.isAtRoot && !this.followsSearch(seen) },
      {
        step: new TreeSearch(run, candidates, treeRules(run, goal)),
        leastShare: run.problem.kind === "edges" ? undefined : run.parameters.tree.leastShare,
        when: (seen) => this.isBranching && !(this.mayTighten(seen) && tightening.isFarOff),
      },
      {
        step: new RegionSearch(run, goal, candidates, hints),
        when: () => this.isBranching && this.isSparse && run.problem.kind === "vertices",
      },
      {
        step: tightening,
        leastShare: run.parameters.roundingCuts.leastShare,
        when: (seen) => this.isBranching && this.mayTighten(seen),
      },
    ];
  }

  private get isAtRoot(): boolean {
    return this.hints.disjoint !== undefined && !this.root.finished;
  }

  private get isBranching(): boolean {
    return this.hints.disjoint !== undefined && this.root.finished && this.candidates.leaveRoom;
  }

  private get isSparse(): boolean {
    return profileOf(this.run, this.goal.treeQuestion().level).fallsApart;
  }

  /** With edges, cuts close too little of the gap to be worth the tree's time. */
  private mayTighten(seen: Standings): boolean {
    return this.isSparse && this.run.problem.kind !== "edges" && seen.capacity("separator").workers > 0;
  }

  private awaitsForecast(seen: Standings): boolean {
    return this.hints.forecasts && !this.hints.disjoint && seen.capacity("separator").workers > 0;
  }

  /** The root leaves the cuts to a local search that is getting somewhere. */
  private followsSearch(seen: Standings): boolean {
    const { hints, localSearch } = this;
    return (
      hints.forecasts && seen.capacity("heuristic").workers > 0 && seen.isGaining(localSearch) && !localSearch.isOverdue
    );
  }
}
