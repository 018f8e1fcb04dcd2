import { Question, Relax, type Report } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { demand, required } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Room, Source } from "../../schedule/job.js";
import type { Confirmer } from "../../steps/confirmer.js";
import type { RegionSearch } from "./region-search.js";

/** Each doubling of the work gains about as much as the last. The weight goes by the share of the gap that this is. */
const WEIGHT = { least: 0.05, most: 2, perShare: 4 };

interface Attempt {
  readonly level: number;
  weight: number;
  running: boolean;
  finished: boolean;
}

/**
 * Has the master add zero-half cuts to the root of a sparse graph's level. It waits until the tree has lasted, and the
 * regions, which are quicker where they suffice, have had a turn.
 */
export class Halving implements Source {
  private attempt: Attempt | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Pick<Confirmer, "inSight">,
    private readonly regions: Pick<RegionSearch, "hasPassed">,
  ) {}

  get weight(): number {
    return this.attempt?.weight ?? WEIGHT.most;
  }

  next(room: Room): Job | undefined {
    const { run, goal } = this;
    if (this.confirmer.inSight <= goal.lower) return undefined;
    const { level, budget } = goal.treeQuestion(goal.upper);
    if (this.attempt?.level !== level) {
      this.attempt = { level, weight: WEIGHT.most, running: false, finished: false };
    }
    const { attempt } = this;
    if (attempt.running || attempt.finished || !this.regions.hasPassed(level) || !room("master")) return undefined;
    attempt.running = true;
    const weakest = new Question(goal.question(goal.lower));
    return {
      role: "master",
      work: { relax: new Relax({ question: new Question({ level, budget }), weakest, halving: true }) },
      seconds: run.slice,
      wanted: () => this.attempt === attempt,
      accept: (report) => this.accept(attempt, budget, report),
    };
  }

  private accept(attempt: Attempt, budget: number, report: Report): void {
    const { run } = this;
    const { level } = attempt;
    const { bound, gain, converged, proof } = required(report.relaxed, "relaxation");
    demand(bound >= 0 && gain >= 0, "the bound or its gain is out of range");
    const leaf = proof && fromPiece(proof);
    if (leaf) run.applyPiece(leaf, level, run.pieces.rootCost(leaf, level), "root LP");
    run.surroundings.log.debug({ level, bound, gain, converged }, "zero-half cuts");
    const share = bound < budget ? gain / (budget - bound) : Infinity;
    attempt.weight = Math.max(WEIGHT.least, Math.min(WEIGHT.most, WEIGHT.perShare * share));
    attempt.running = false;
    attempt.finished = converged;
  }
}
