import { DisjointCliques } from "../../core/certificate/disjoint.js";
import { eachClique, NO_CLIQUES } from "../../core/graph/cliques.js";
import { isDense } from "../../core/kernel/search.js";
import { Pack, type Report, toWords } from "../../proto/index.js";
import { required } from "../../proto/validate.js";
import type { Goal } from "../goal.js";
import type { Run } from "../run.js";
import type { Job, Room, Source } from "../schedule/job.js";

/** On networks, disjoint cliques account for about this share of what a level costs. */
const DISJOINT_SHARE = 0.7;
/** Packing takes about a tenth of a second at this size. */
const QUICK_EDGES = 3e6;

/** Asks once for vertex-disjoint cliques, which give ℓmin and the root LP's first rows. */
export class Packing implements Source {
  readonly weight = 1;
  disjoint: DisjointCliques | undefined;
  cliques = NO_CLIQUES;
  private asked = false;
  private readonly forecasts: boolean;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    /** Take maximum cliques, and not those that a quick search finds. */
    private readonly maximum = false,
  ) {
    this.forecasts = !goal.fixedLevel && !isDense(run.graph, 1);
  }

  /**
   * A forecast is on its way, and the heuristics had better wait for it. On a large graph, nodes of their own begin at
   * once, since they too must first fetch it.
   */
  get awaited(): boolean {
    const { graph, surroundings } = this.run;
    const pays = graph.edges < QUICK_EDGES || surroundings.capacity("heuristic").dedicated === 0;
    return this.forecasts && !this.disjoint && pays && surroundings.capacity("separator").workers > 0;
  }

  /** A guess at the lowest level that the budget buys. It only decides where work begins. */
  get forecast(): number | undefined {
    const { goal, disjoint } = this;
    if (!disjoint || !this.forecasts) return undefined;
    return Math.max(goal.lower, disjoint.leastLevel(DISJOINT_SHARE * goal.question(0).budget));
  }

  next(room: Room): Job | undefined {
    if (this.asked || !room("separator")) return undefined;
    this.asked = true;
    const { level, budget } = this.goal.question(this.goal.fixedLevel ? this.run.totalCost : 0);
    return {
      role: "separator",
      work: { pack: new Pack({ budget, maximum: this.maximum }), floor: level },
      seconds: this.run.slice,
      wanted: () => true,
      accept: (report) => this.accept(report),
    };
  }

  private accept(report: Report): void {
    const { run, goal } = this;
    const cliques = toWords(required(report.packed, "packing").cliques);
    run.pool.add(cliques);
    const disjoint = new DisjointCliques(run.costs);
    for (const clique of eachClique(cliques)) disjoint.add(clique);
    const claim = goal.claim((level) => disjoint.cost(level));
    if (claim) run.applyLeaf(disjoint.piece(claim.level, claim.budget), "disjoint cliques");
    this.disjoint = disjoint;
    this.cliques = cliques;
  }
}
