import type { Plan } from "../../coordinator.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Source } from "../../schedule/job.js";
import { Confirmer } from "../../steps/confirmer.js";
import { Packing } from "../../steps/packing.js";
import { TreeSearch } from "../../steps/tree-search.js";
import { Trimmer } from "../../steps/trimmer.js";
import { Halving } from "./halving.js";
import { Improver } from "./improver.js";
import { RegionSearch } from "./region-search.js";
import { RootLoop } from "./root-loop.js";

/** The default method's work on one goal. */
export class LevelMethod implements Plan {
  readonly confirmer: Confirmer;
  readonly packing: Packing;
  private readonly improver: Improver;
  private readonly root: RootLoop;
  private readonly tree: TreeSearch;
  private readonly regions: RegionSearch;
  private readonly halving: Halving;
  private readonly trimmer: Trimmer;

  constructor(
    run: Run,
    readonly goal: Goal,
  ) {
    this.confirmer = new Confirmer(run, goal, {}, () => this.improver.stalls === 0);
    this.packing = new Packing(run, goal);
    this.improver = new Improver(run, goal, this.confirmer, this.packing);
    this.root = new RootLoop(run, goal, this.confirmer, this.improver, this.packing);
    this.tree = new TreeSearch(run, goal, this.confirmer, () => this.root.exhausted);
    this.regions = new RegionSearch(run, goal, this.confirmer, this.improver, (level) => this.tree.secondsAt(level));
    this.halving = new Halving(run, goal, this.confirmer, this.regions);
    this.trimmer = new Trimmer(run, goal, this.confirmer);
  }

  get done(): boolean {
    return isSolved(this.goal) && this.trimmer.finished;
  }

  /** ℓmin and ℓmax: the bounds from disjoint cliques, and from the heuristics. */
  get firstBounds(): { lmin: number; lmax: number | null } {
    const { goal, packing, confirmer } = this;
    const { level, budget } = goal.question(0);
    const lmin = goal.fixedLevel ? packing.disjoint?.cost(level) : packing.disjoint?.leastLevel(budget);
    return {
      lmin: Math.min(lmin ?? 0, goal.lower),
      lmax: goal.incumbent ? (confirmer.beforeTree ?? goal.upper) : null,
    };
  }

  windUp(): void {
    this.regions.windUp();
  }

  sources(): Source[] {
    if (isSolved(this.goal)) return [this.confirmer, this.trimmer];
    const bounding = this.packing.disjoint ? [this.root, this.tree, this.regions, this.halving] : [this.packing];
    return [this.confirmer, this.improver, ...bounding];
  }
}
