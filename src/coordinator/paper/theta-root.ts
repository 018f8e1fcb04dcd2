import { type Point, Question, Relax, type Report, Theta } from "../../proto/index.js";
import { fromPiece } from "../../proto/pieces.js";
import { checkPoint, required } from "../../proto/validate.js";
import type { Confirmer } from "../confirmer.js";
import type { Goal } from "../goal.js";
import type { Job, Room } from "../job.js";
import type { Run } from "../run.js";

/** The rounds end when this many in a row have moved neither bound, nor the objective by this share of the budget. */
const TAILING_OFF = { rounds: 8, gain: 0.01 };
/** They begin again when the tree has made the pool grow by this factor. */
const REGROWTH = 1.5;

/** The policy that takes the vertices which a point removes the most of, while they fit the budget. */
function rounded({ vertices, values }: Point, costs: Float64Array, budget: number): number[] {
  const policy: number[] = [];
  let left = budget;
  for (const i of [...vertices.keys()].sort((a, b) => values[b] - values[a])) {
    if (costs[vertices[i]] > left) continue;
    left -= costs[vertices[i]];
    policy.push(vertices[i]);
  }
  return policy;
}

/** The root node of the θ formulation. Its duals give the lower bound, and its rounded point is separated. */
export class ThetaRoot {
  private solving = false;
  private stalls = 0;
  private best = { bound: -Infinity, upper: Infinity, cuts: 0 };
  private cutsSolved = -1;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
  ) {}

  /** The tree may work. */
  get resting(): boolean {
    const { cuts } = this.run.pool;
    if (this.solving || cuts === this.cutsSolved) return !this.solving;
    return this.stalls >= TAILING_OFF.rounds && cuts <= REGROWTH * this.cutsSolved;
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
    const policy = rounded(point, run.costs, budget);
    this.confirmer.offer({ level: goal.lower, policy, searched: false }, "root LP");
  }
}
