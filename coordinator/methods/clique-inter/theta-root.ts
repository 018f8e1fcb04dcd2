import { roundPoint } from "../../../core/kernel/rounding.js";
import { isDense } from "../../../core/kernel/search.js";
import { randomFrom } from "../../../core/random.js";
import { Question, Relax, type Report, Theta } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { checkPoint, required } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Room } from "../../schedule/job.js";
import type { Confirmer } from "../../steps/confirmer.js";

/** The rounds end when this many in a row have moved neither bound, nor the objective by this share of the budget. */
const TAILING_OFF = { denseRounds: 40, sparseRounds: 8, gain: 0.01 };
/** After such a round each value gets up to this much added before rounding, so that other cuts turn up. */
const NOISE = 0.5;
/** They begin again when the tree has made the pool grow by this factor. */
const REGROWTH = 1.5;

/** The root node of the θ formulation. Its duals give the lower bound, and its rounded point is separated. */
export class ThetaRoot {
  private solving = false;
  private stalls = 0;
  private best = { bound: -Infinity, upper: Infinity, cuts: 0 };
  private cutsSolved = -1;
  private readonly random = randomFrom(0);

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
  ) {}

  /** The tree may work. */
  get resting(): boolean {
    const { cuts } = this.run.pool;
    if (this.solving || cuts === this.cutsSolved) return !this.solving;
    const rounds = isDense(this.run.graph, 1) ? TAILING_OFF.denseRounds : TAILING_OFF.sparseRounds;
    return this.stalls >= rounds && cuts <= REGROWTH * this.cutsSolved;
  }

  next(room: Room): Job | undefined {
    const { goal, run } = this;
    if (this.solving || !room("master")) return undefined;
    this.solving = true;
    const { cuts } = run.pool;
    const weakest = new Question(goal.question(goal.lower));
    return {
      role: "master",
      work: {
        relax: new Relax({ question: new Question(goal.question(goal.upper - 1)), weakest, theta: new Theta() }),
        floor: goal.lower,
      },
      seconds: run.slice,
      wanted: () => true,
      accept: (report) => this.accept(report, cuts),
    };
  }

  private accept(report: Report, cuts: number): void {
    const { run, goal, best } = this;
    const { bound, proof, converged, point: sent } = required(report.relaxed, "relaxation");
    const point = required(sent, "point");
    checkPoint(point, run.graph.vertices);
    if (proof) run.applyLeaf(fromPiece(proof), "root LP");
    run.surroundings.log.debug({ bound, converged, cuts, support: point.vertices.length }, "root relaxation");
    this.solving = false;
    this.cutsSolved = converged ? cuts : -1;
    if (!converged) return;
    const { budget } = goal.question(0);
    const progress =
      bound > best.bound + TAILING_OFF.gain * budget || goal.upper < best.upper || cuts > REGROWTH * best.cuts;
    this.stalls = progress ? 0 : this.stalls + 1;
    if (progress) this.best = { bound, upper: goal.upper, cuts };
    const values = point.values.map((value) => value + (progress ? 0 : NOISE * this.random()));
    const policy = roundPoint({ vertices: point.vertices, values }, run.costs, budget);
    this.confirmer.offer({ level: goal.lower, policy, searched: false }, "root LP");
  }
}
