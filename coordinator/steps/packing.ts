import { DisjointCliques } from "../../core/certificate/disjoint.js";
import { eachClique } from "../../core/graph/cliques.js";
import { type Packed, toWords } from "../../proto/index.js";
import type { Work } from "../../proto/operations.js";
import type { Goal } from "../goal.js";
import type { Run } from "../run.js";
import type { Job, Step, Turn } from "../schedule/step.js";

/** Asks once for vertex-disjoint cliques, which give ℓmin and the root LP's first rows. */
export class Packing implements Step {
  private asked = false;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly work: Work<"pack" | "packMaximum">,
    private readonly onPacked: (disjoint: DisjointCliques) => void,
  ) {}

  next(turn: Turn): Job<"pack" | "packMaximum"> | undefined {
    if (this.asked || !turn.hasRoom("separator")) return undefined;
    this.asked = true;
    return { ...this.work, accept: (packed) => this.accept(packed) };
  }

  private accept(packed: Packed): void {
    const { run, goal } = this;
    const cliques = toWords(packed.cliques);
    run.pool.add(cliques);
    const disjoint = new DisjointCliques(run.problem);
    for (const clique of eachClique(cliques)) disjoint.add(clique);
    const claim = goal.strongestRefuted((level) => disjoint.cost(level));
    if (claim) run.checkAndApplyLeaf(disjoint.piece(claim.level, claim.budget), "disjoint cliques");
    this.onPacked(disjoint);
  }
}
