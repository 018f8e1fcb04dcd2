import { coreSize } from "../../../core/graph/ordering.js";
import { isDense } from "../../../core/kernel/search.js";
import { Theta, toBytes } from "../../../proto/index.js";
import type { Plan } from "../../coordinator.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Room, Source } from "../../schedule/job.js";
import { Confirmer } from "../../steps/confirmer.js";
import { Packing } from "../../steps/packing.js";
import { TreeSearch } from "../../steps/tree-search.js";
import { Trimmer } from "../../steps/trimmer.js";
import { Battery } from "./battery.js";
import type { Configuration } from "./configurations.js";
import { ThetaRoot } from "./theta-root.js";

/** How many cliques a shard may bring against one policy. */
const CUTS_A_POLICY = { dense: 200, sparse: 2000 };

/** The published method, CLIQUE-INTER, on one budget: ℓmin, then ℓmax, then branch and cut on the θ formulation. */
export class PaperMethod implements Plan, Source {
  readonly weight = 3;
  readonly confirmer: Confirmer;
  private readonly packing: Packing;
  private readonly battery: Battery;
  private readonly root: ThetaRoot;
  private readonly trimmer: Trimmer;
  private tree: TreeSearch | undefined;
  private lmax: number | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly configuration: Configuration,
  ) {
    const { maximal, ilp } = configuration;
    const maxCliques = isDense(run.graph, 1) ? CUTS_A_POLICY.dense : CUTS_A_POLICY.sparse;
    this.confirmer = new Confirmer(run, goal, { maxCliques, bare: !maximal, ilp });
    this.packing = new Packing(run, goal, true);
    this.battery = new Battery(run, goal, this.confirmer);
    this.root = new ThetaRoot(run, goal, this.confirmer);
    this.trimmer = new Trimmer(run, goal, this.confirmer);
  }

  get done(): boolean {
    return isSolved(this.goal) && !this.packs && this.trimmer.finished;
  }

  get firstBounds(): { lmin: number; lmax: number | null; reducedVertices: number } {
    const { run, goal } = this;
    const lmin = Math.min(this.packing.disjoint?.leastLevel(goal.question(0).budget) ?? 0, goal.lower);
    const lmax = this.configuration.bounds ? (this.lmax ?? goal.upper) : null;
    return { lmin, lmax, reducedVertices: run.graph.vertices - coreSize(run.graph, lmin) };
  }

  /** Always the same one, since a source that goes takes its jobs with it, and the confirmer would wait for them. */
  sources(): Source[] {
    return [this];
  }

  /** One step at a time, as in a branch and cut that calls its separator: the master waits for each policy's cuts. */
  next(room: Room): Job | undefined {
    const { goal, confirmer, battery, root } = this;
    if (this.packs) return this.packing.next(room);
    if (this.configuration.bounds && this.lmax === undefined && isSolved(goal)) this.lmax = goal.upper;
    if (this.configuration.bounds && this.lmax === undefined) {
      // A confirmed policy makes way for the next one.
      for (let before = -1; before !== this.run.bounds.version; ) {
        before = this.run.bounds.version;
        const job = battery.next(room);
        if (job) return job;
      }
      if (!battery.finished) return undefined;
      this.lmax = goal.upper;
    }
    const separation = confirmer.next(room);
    if (separation || !confirmer.idle) return separation;
    if (isSolved(goal)) return this.trimmer.next(room);
    if (!root.resting) return root.next(room);
    this.tree ??= new TreeSearch(
      this.run,
      goal,
      confirmer,
      () => true,
      new Theta({ disjoint: toBytes(this.packing.cliques) }),
    );
    return this.tree.next(room);
  }

  private get packs(): boolean {
    return this.configuration.bounds && !this.packing.disjoint;
  }
}
