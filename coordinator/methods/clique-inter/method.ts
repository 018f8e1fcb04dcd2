import type { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { listCliques } from "../../../core/graph/cliques.js";
import { coreSize } from "../../../core/graph/ordered.js";
import { profileOf } from "../../../core/parameters.js";
import { ExploreTheta, PackMaximum, SeparateByIlp, SeparatePolicy, toBytes } from "../../../proto/index.js";
import { Candidates } from "../../candidates.js";
import { type Goal, isSolved } from "../../goal.js";
import type { Method } from "../../plan.js";
import type { Run } from "../../run.js";
import type { Entry } from "../../schedule/step.js";
import { Confirmer, type PolicySearch } from "../../steps/confirmer.js";
import { Packing } from "../../steps/packing.js";
import { TreeSearch } from "../../steps/tree-search.js";
import { Trimmer } from "../../steps/trimmer.js";
import { Battery } from "./battery.js";
import type { Configuration } from "./configurations.js";
import { ThetaRoot } from "./theta-root.js";

function policySearch(run: Run, { ilp, maximal }: Configuration): PolicySearch {
  const maxCliques = profileOf(run, 1).cutsAThetaPolicy;
  return {
    undivided: ilp,
    ignoresZones: true,
    workOn: (fields) =>
      ilp
        ? { operation: "separateByIlp", request: new SeparateByIlp({ ...fields, maxCliques }) }
        : { operation: "separatePolicy", request: new SeparatePolicy({ ...fields, maxCliques, maximal }) },
  };
}

/**
 * The published method, CLIQUE-INTER, on one budget: ℓmin, then ℓmax, then branch and cut on the θ formulation. It takes
 * one step at a time, as a branch and cut that calls its separator does: the master waits for each policy's cuts.
 */
export class CliqueInter implements Method {
  readonly candidates: Candidates;
  readonly entries: readonly Entry[];
  private readonly battery: Battery;
  private readonly trimmer: Trimmer;
  private disjoint: DisjointCliques | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly configuration: Configuration,
  ) {
    const candidates = new Candidates(run, goal);
    const request = new PackMaximum({ budget: goal.budget });
    let lifting: Uint8Array | undefined;
    const packing = new Packing(run, goal, { operation: "packMaximum", request }, (disjoint) => {
      this.disjoint = disjoint;
      lifting = toBytes(listCliques(disjoint.cliques));
    });
    const root = new ThetaRoot(run, goal, candidates);
    const tree = new TreeSearch(run, candidates, {
      // A leaf that holds at a level holds at every lower one, so one tree serves as the incumbent improves.
      question: () => goal.question(goal.upper - 1),
      workOn: (fields) => ({
        operation: "exploreTheta",
        request: new ExploreTheta({ ...fields, floor: goal.lower, disjoint: lifting }),
      }),
    });
    this.candidates = candidates;
    this.battery = new Battery(run, goal, candidates);
    this.trimmer = new Trimmer(run, goal, candidates);
    this.entries = [
      { step: packing, when: () => !this.hasLmin },
      { step: this.battery, when: () => this.hasLmin && !this.hasLmax },
      { step: new Confirmer(run, goal, candidates, policySearch(run, configuration)) },
      { step: root, when: () => this.isMastersTurn && !root.resting },
      { step: tree, when: () => this.isMastersTurn && root.resting },
      { step: this.trimmer },
    ];
  }

  get done(): boolean {
    return this.hasLmin && this.trimmer.finished;
  }

  get firstBounds(): Method["firstBounds"] {
    const { run, goal } = this;
    const lmin = Math.min(this.disjoint?.leastLevel(goal.budget) ?? 0, goal.lower);
    const lmax = this.configuration.bounds ? (this.battery.lmax ?? goal.upper) : null;
    return { lmin, lmax, reducedVertices: run.problem.graph.vertices - coreSize(run.problem.graph, lmin) };
  }

  private get hasLmin(): boolean {
    return !this.configuration.bounds || this.disjoint !== undefined;
  }

  private get hasLmax(): boolean {
    return !this.configuration.bounds || this.battery.lmax !== undefined;
  }

  private get isMastersTurn(): boolean {
    return this.hasLmin && this.hasLmax && !this.candidates.best && !isSolved(this.goal);
  }
}
