import { Question, RelaxByAscent } from "../../../proto/index.js";
import type { Candidates } from "../../candidates.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import { takeRelaxed } from "../../steps/root-answer.js";
import type { Hints } from "./hints.js";

/**
 * Solves the root at the level where the local search works, over the cuts that this brings. On a sparse graph those
 * are mostly the cuts that a proof needs, and far fewer than separating the root's point would bring.
 */
export class RootGuide implements Step {
  private solved = { level: -1, cuts: 0 };

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
    private readonly hints: Hints,
  ) {}

  private get level(): number {
    return Math.min(this.candidates.bestValue - 1, this.hints.forecast ?? Infinity);
  }

  next(turn: Turn): Job<"relaxByAscent"> | undefined {
    const { run, goal, level, solved } = this;
    const { cuts } = run.pool;
    const isFresh = level === solved.level && cuts <= run.parameters.root.poolGrowth * solved.cuts;
    if (isFresh || turn.running > 0 || !turn.hasRoom("master")) return undefined;
    const [question, weakest] = [level, goal.lower].map((value) => new Question(goal.question(value)));
    return {
      operation: "relaxByAscent",
      request: new RelaxByAscent({ question, weakest }),
      wanted: () => this.level === level,
      accept: (relaxed) => {
        const point = takeRelaxed(run, level, relaxed);
        if (!point) return;
        this.solved = { level, cuts };
        this.hints.point = point;
      },
    };
  }
}
