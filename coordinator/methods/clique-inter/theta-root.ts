import { roundPoint } from "../../../core/kernel/rounding.js";
import { profileOf } from "../../../core/parameters.js";
import { randomFrom } from "../../../core/random.js";
import { Question, type Relaxed, RelaxTheta } from "../../../proto/index.js";
import type { Candidates } from "../../candidates.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import { takeRelaxed } from "../../steps/root-answer.js";

/** The root node of the θ formulation. Its duals give the lower bound, and its rounded point is separated. */
export class ThetaRoot implements Step {
  private solving = false;
  /** Rounds in a row that gained nothing. */
  private idleRounds = 0;
  private best = { bound: -Infinity, upper: Infinity, cuts: 0 };
  private cutsSolved = -1;
  private readonly random = randomFrom(0);

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
  ) {}

  /** The rounds have ended, until the tree has made the pool grow. */
  get resting(): boolean {
    const { run } = this;
    const { cuts } = run.pool;
    if (this.solving || cuts === this.cutsSolved) return !this.solving;
    const hasGrown = cuts > run.parameters.cliqueInter.poolGrowth * this.cutsSolved;
    return this.idleRounds >= profileOf(run, 1).idleThetaRounds && !hasGrown;
  }

  next(turn: Turn): Job<"relaxTheta"> | undefined {
    const { goal } = this;
    if (this.solving || !turn.hasRoom("master")) return undefined;
    this.solving = true;
    const { cuts } = this.run.pool;
    return {
      operation: "relaxTheta",
      request: new RelaxTheta({ weakest: new Question(goal.weakest) }),
      accept: (relaxed) => this.accept(relaxed, cuts),
    };
  }

  private accept(relaxed: Relaxed, cuts: number): void {
    const { run, goal, best } = this;
    const { leastGain, poolGrowth, noise } = run.parameters.cliqueInter;
    const point = takeRelaxed(run, goal.lower, relaxed);
    this.solving = false;
    this.cutsSolved = point ? cuts : -1;
    if (!point) return;
    const { bound } = relaxed;
    const { budget } = goal;
    const gained = bound > best.bound + leastGain * budget || goal.upper < best.upper || cuts > poolGrowth * best.cuts;
    this.idleRounds = gained ? 0 : this.idleRounds + 1;
    if (gained) this.best = { bound, upper: goal.upper, cuts };
    const values = point.values.map((value) => value + (gained ? 0 : noise * this.random()));
    const policy = roundPoint({ variables: point.variables, values }, run.problem.costs, budget);
    this.candidates.offer({ level: goal.lower, policy, searched: false }, "root LP");
  }
}
