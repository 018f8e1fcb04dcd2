import { DisjointCliques } from "../certificate/disjoint.js";
import { eachClique, NO_CLIQUES } from "../graph/cliques.js";
import { Pack, type Report, toWords } from "../proto/index.js";
import { required } from "../proto/validate.js";
import type { Goal } from "./goal.js";
import type { Job, Room, Source } from "./job.js";
import type { Run } from "./run.js";

/** Asks once for vertex-disjoint cliques, which give ℓmin and the root LP's first rows. */
export class Packing implements Source {
  readonly weight = 1;
  disjoint: DisjointCliques | undefined;
  cliques = NO_CLIQUES;
  private asked = false;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    /** Take maximum cliques, and not those that a quick search finds. */
    private readonly maximum = false,
  ) {}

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
