import type { Question } from "../../../core/certificate/proof.js";
import { cliqueStarts } from "../../../core/graph/cliques.js";
import { WHOLE_GRAPH } from "../../../core/graph/shard.js";
import {
  type Point,
  Question as QuestionMessage,
  RelaxByAscent,
  type Relaxed,
  SeparatePoint,
} from "../../../proto/index.js";
import { rejectUnless } from "../../../proto/validate.js";
import type { Candidates } from "../../candidates.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import { takeRelaxed } from "../../steps/root-answer.js";
import { ShardedSearch } from "../../steps/sharded-search.js";
import { levelBelow } from "./bisection.js";
import type { Hints } from "./hints.js";

/** The rounds of solving and cutting at one level. */
interface Attempt extends Question {
  readonly bounds: number[];
  /** The search for cuts against the last point, and how many have come. */
  round?: { readonly search: ShardedSearch; cuts: number };
}

/**
 * Alternates between the master's root relaxation and the separation of its point. It starts just below the best
 * candidate, where a proof would end the run, and steps down while the relaxation is too weak.
 */
export class RootLoop implements Step {
  private attempt: Attempt | undefined;
  /** The last question that the relaxation proved too weak for. */
  private givenUp: Question | undefined;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
    private readonly hints: Hints,
  ) {}

  /** No open level is left that the root could close. */
  get finished(): boolean {
    return this.aim() === undefined;
  }

  update(): void {
    const { attempt } = this;
    if (attempt) this.endRound(attempt);
    const aim = this.aim();
    if (aim && attempt?.level === aim.level) Object.assign(attempt, aim);
    else {
      attempt?.round?.search.cancel();
      this.attempt = aim && { ...aim, bounds: [] };
    }
  }

  next(turn: Turn): Job | undefined {
    const { attempt, goal } = this;
    if (attempt?.round) return attempt.round.search.next(turn);
    if (!attempt || turn.running > 0 || !turn.hasRoom("master")) return undefined;
    const request = { question: new QuestionMessage(attempt), weakest: new QuestionMessage(goal.weakest) };
    return {
      operation: "relaxByAscent",
      request: new RelaxByAscent(request),
      wanted: () => this.attempt === attempt,
      accept: (relaxed: Relaxed) => this.accept(attempt, relaxed),
    };
  }

  private aim(): Question | undefined {
    const { goal, candidates, givenUp } = this;
    if (!candidates.leaveRoom) return undefined;
    const { level: highest, budget } = goal.question(candidates.bestValue - 1);
    const level = Math.min(highest, givenUp?.budget === budget ? levelBelow(this.run, goal, givenUp.level) : Infinity);
    return level >= goal.weakest.level ? { level, budget } : undefined;
  }

  private accept(attempt: Attempt, relaxed: Relaxed): void {
    const point = takeRelaxed(this.run, attempt.level, relaxed);
    if (!point) return;
    this.hints.point = point;
    attempt.bounds.push(relaxed.bound);
    attempt.round = this.separate(attempt.level, point);
  }

  private separate(level: number, point: Point): NonNullable<Attempt["round"]> {
    const { cutsARound, cutsAVariable } = this.run.parameters.root;
    const maxCliques = cutsARound + cutsAVariable * point.variables.length;
    const search = new ShardedSearch(
      this.run,
      {
        level,
        workOn: (shard) => ({
          operation: "separatePoint",
          request: new SeparatePoint({ level, shard, point, maxCliques }),
        }),
        judge: ({ parts }, cuts): boolean => {
          rejectUnless(parts.length === 0, "a point's search is never split");
          round.cuts += cliqueStarts(cuts).length;
          return round.cuts >= maxCliques;
        },
      },
      [WHOLE_GRAPH],
    );
    const round = { search, cuts: 0 };
    return round;
  }

  /** Judges the round once its search has finished. */
  private endRound(attempt: Attempt): void {
    const { level, budget, bounds, round } = attempt;
    if (!round?.search.finished) return;
    const { tailingRounds, tailingShare } = this.run.parameters.root;
    const bound = bounds[bounds.length - 1];
    const gain = bound - (bounds.at(-1 - tailingRounds) ?? -Infinity);
    attempt.round = undefined;
    const isTailingOff = round.cuts === 0 || gain <= tailingShare * Math.abs(budget - bound);
    if (isTailingOff) this.givenUp = { level, budget };
  }
}
