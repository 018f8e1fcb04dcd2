import { eachClique } from "../graph/cliques.js";
import { Question, Relax, type Report, Separate, toWords } from "../proto/index.js";
import { fromPiece } from "../proto/pieces.js";
import { checkPoint, required } from "../proto/validate.js";
import type { Confirmer } from "./confirmer.js";
import type { Goal } from "./goal.js";
import type { Improver } from "./improver.js";
import type { Job, Room, Source } from "./job.js";
import type { Run } from "./run.js";
import { Separation } from "./separation.js";

/** A level is given up when this many rounds close less than this share of the gap to the budget. */
const TAILING_OFF = { rounds: 3, share: 0.1 };
/** Dual ascent stops a little short of the LP, so from this share of the budget the simplex method gets a turn. */
const WITHIN_REACH = 0.99;
/** With fewer vertices in the point, the tree's own first node solves the LP sooner than HiGHS would load. */
const LEAST_EXACT_SUPPORT = 400;
/** After a bound below this share of the budget, the next attempt is at this share of the level, if that is open. */
const FAR_SHORT = { share: 0.25, skip: 0.75 };
const CUTS_A_ROUND = { least: 5000, perColumn: 4 };

/** The rounds of solving and cutting at one level. */
interface Attempt {
  readonly level: number;
  readonly budget: number;
  readonly exact: boolean;
  readonly bounds: number[];
  solving: boolean;
  separation?: Separation;
  /** The cuts that the separation has brought. */
  cuts: number;
  /** The vertices in the last point. */
  support: number;
}

/**
 * Alternates between the master's root relaxation and the separation of its point. It starts just below the
 * best value in sight, where a proof would end the run, and steps down while the relaxation is too weak.
 */
export class RootLoop implements Source {
  readonly weight = 1;
  private attempt: Attempt | undefined;
  private skipTo = -1;
  private readonly givenUp = new Map<number, { budget: number; deservesExact: boolean }>();

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
    private readonly improver: Pick<Improver, "starting" | "suggest">,
  ) {}

  /** No open level is left that the root could close. */
  get exhausted(): boolean {
    this.endRound();
    return this.aim() === undefined;
  }

  next(room: Room): Job | undefined {
    this.endRound();
    const attempt = this.currentAttempt();
    if (!attempt) return undefined;
    if (attempt.separation) return attempt.separation.next(room);
    if (attempt.solving || this.improver.starting || !room("master")) return undefined;
    attempt.solving = true;
    const weakest = new Question(this.goal.question(this.goal.lower));
    return {
      role: "master",
      work: { relax: new Relax({ question: new Question(attempt), weakest, exact: attempt.exact }) },
      seconds: this.run.slice,
      wanted: () => this.attempt === attempt,
      accept: (report) => this.accept(attempt, report),
    };
  }

  private aim(): Pick<Attempt, "level" | "budget" | "exact"> | undefined {
    const { goal } = this;
    const value = this.confirmer.inSight - 1;
    if (value < goal.lower) return undefined;
    const { level: highest, budget } = goal.question(value);
    const floor = goal.question(goal.lower).level;
    const failed = [...this.givenUp].filter(([, last]) => last.budget === budget).map(([level]) => level);
    const level = Math.min(highest, Math.min(...failed) - 1, this.skipTo >= floor ? this.skipTo : Infinity);
    if (level >= floor) return { level, budget, exact: false };
    return this.givenUp.get(floor)?.deservesExact ? { level: floor, budget, exact: true } : undefined;
  }

  private currentAttempt(): Attempt | undefined {
    const aim = this.aim();
    const { attempt } = this;
    if (aim && attempt?.level === aim.level && attempt.exact === aim.exact) {
      return Object.assign(attempt, aim);
    }
    attempt?.separation?.cancel();
    this.attempt = aim && { ...aim, bounds: [], solving: false, cuts: 0, support: 0 };
    return this.attempt;
  }

  private accept(attempt: Attempt, report: Report): void {
    const { run } = this;
    const { bound, proof, converged, point: sent } = required(report.relaxed, "relaxation");
    const point = required(sent, "point");
    checkPoint(point, run.graph.vertices);
    if (proof) run.applyLeaf(fromPiece(proof), "root LP");
    run.surroundings.log.debug({ level: attempt.level, exact: attempt.exact, bound, converged }, "root relaxation");
    attempt.solving = false;
    if (!converged) return;
    this.improver.suggest(point, attempt.level, bound);
    attempt.bounds.push(bound);
    attempt.cuts = 0;
    attempt.support = point.vertices.length;
    const maxCliques = CUTS_A_ROUND.least + CUTS_A_ROUND.perColumn * point.vertices.length;
    const request = { goal: Separate.Goal.FRACTIONAL, level: attempt.level, point, maxCliques };
    attempt.separation = new Separation(run, request, (_, { cuts }) => {
      for (const _ of eachClique(toWords(cuts))) attempt.cuts++;
      return attempt.cuts >= maxCliques;
    });
  }

  /** Judges the round once its separation has finished. */
  private endRound(): void {
    const { attempt } = this;
    if (!attempt?.separation?.finished) return;
    const { level, budget, exact, bounds } = attempt;
    const bound = bounds[bounds.length - 1];
    const gain = bound - (bounds.at(-1 - TAILING_OFF.rounds) ?? -Infinity);
    attempt.separation = undefined;
    if (attempt.cuts > 0 && gain > TAILING_OFF.share * Math.abs(budget - bound)) return;
    const deservesExact = !exact && bound >= WITHIN_REACH * budget && attempt.support >= LEAST_EXACT_SUPPORT;
    this.givenUp.set(level, { budget, deservesExact });
    if (bound < FAR_SHORT.share * budget) this.skipTo = Math.floor(FAR_SHORT.skip * level);
  }
}
