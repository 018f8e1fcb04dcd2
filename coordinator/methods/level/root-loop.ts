import { eachClique } from "../../../core/graph/cliques.js";
import { Question, Relax, type Report, Separate, toWords } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { checkPoint, required } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Room, Source } from "../../schedule/job.js";
import type { Confirmer } from "../../steps/confirmer.js";
import type { Packing } from "../../steps/packing.js";
import { Separation } from "../../steps/separation.js";
import type { Improver } from "./improver.js";

/** A level is given up when this many rounds close less than this share of the gap to the budget. */
const TAILING_OFF = { rounds: 3, share: 0.1 };
/** Dual ascent stops a little short of the LP, so from this share of the budget the simplex method gets a turn. */
const WITHIN_REACH = 0.99;
/** With fewer vertices in the point, the tree's own first node solves the LP sooner than HiGHS would load. */
const LEAST_EXACT_SUPPORT = 400;
/** After a bound below this share of the budget, the next attempt is at this share of the level, if that is open. */
const FAR_SHORT = { share: 0.25, skip: 0.75 };
/** While the local search brings cuts, a bound below this share of the budget waits for the pool to grow. */
const SPARING = { below: 0.97, growth: 1.25, staleGrowth: 1.15, rounds: 20 };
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
  /** The pool's size when the last point's relaxation began. */
  poolCuts: number;
  /** The rounds that left the cuts to the local search, and whether the last is waiting for them. */
  spared: number;
  waits: boolean;
}

const UNTRIED = { solving: false, cuts: 0, support: 0, poolCuts: 0, spared: 0, waits: false };

/**
 * Alternates between the master's root relaxation and the separation of its point. It starts at the forecast, or just
 * below the best value in sight, where a proof would end the run, and steps down while the relaxation is too weak.
 */
export class RootLoop implements Source {
  readonly weight = 1;
  private attempt: Attempt | undefined;
  private skipTo = -1;
  private descended = false;
  private readonly givenUp = new Map<number, { budget: number; deservesExact: boolean }>();

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
    private readonly improver: Pick<Improver, "starting" | "advancing" | "suggest">,
    private readonly packing: Pick<Packing, "forecast">,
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
    const { cuts } = this.run.pool;
    this.dropStaleRound(attempt);
    if (attempt.separation) return attempt.separation.next(room);
    if (attempt.solving || this.improver.starting || !room("master")) return undefined;
    if (attempt.waits && this.improver.advancing && cuts <= SPARING.growth * attempt.poolCuts) return undefined;
    attempt.solving = true;
    attempt.waits = false;
    const weakest = new Question(this.goal.question(this.goal.lower));
    return {
      role: "master",
      work: { relax: new Relax({ question: new Question(attempt), weakest, exact: attempt.exact }) },
      seconds: this.run.slice,
      wanted: () => this.attempt === attempt,
      accept: (report) => this.accept(attempt, report, cuts),
    };
  }

  private aim(): Pick<Attempt, "level" | "budget" | "exact"> | undefined {
    const { goal } = this;
    const value = Math.min(this.confirmer.inSight - 1, this.ceiling());
    if (value < goal.lower) return undefined;
    const { level: highest, budget } = goal.question(value);
    const floor = goal.question(goal.lower).level;
    const failed = [...this.givenUp].filter(([, last]) => last.budget === budget).map(([level]) => level);
    const level = Math.min(highest, Math.min(...failed) - 1, this.skipTo >= floor ? this.skipTo : Infinity);
    if (level >= floor) return { level, budget, exact: false };
    return this.givenUp.get(floor)?.deservesExact ? { level: floor, budget, exact: true } : undefined;
  }

  /** While the heuristics are on their way down, rounds just below their best would prove nothing. */
  private ceiling(): number {
    const { forecast } = this.packing;
    this.descended ||= !this.improver.advancing;
    return forecast === undefined || this.descended ? Infinity : forecast;
  }

  /** On a sparse graph the local search mostly brings the cuts that a proof needs, and few others. */
  private maySpare({ spared, exact }: Attempt): boolean {
    return spared < SPARING.rounds && !exact && this.packing.forecast !== undefined;
  }

  /** Gives up separating a point once others have brought so many cuts that it is out of date. */
  private dropStaleRound(attempt: Attempt): void {
    const isStale = this.run.pool.cuts - attempt.cuts > SPARING.staleGrowth * attempt.poolCuts;
    if (!attempt.separation || !isStale || !this.maySpare(attempt)) return;
    attempt.separation.cancel();
    attempt.separation = undefined;
    attempt.bounds.pop();
    attempt.spared++;
  }

  private currentAttempt(): Attempt | undefined {
    const aim = this.aim();
    const { attempt } = this;
    if (aim && attempt?.level === aim.level && attempt.exact === aim.exact) {
      return Object.assign(attempt, aim);
    }
    attempt?.separation?.cancel();
    this.attempt = aim && { ...aim, ...UNTRIED, bounds: [] };
    return this.attempt;
  }

  private accept(attempt: Attempt, report: Report, poolCuts: number): void {
    const { run } = this;
    const { bound, proof, converged, point: sent } = required(report.relaxed, "relaxation");
    const point = required(sent, "point");
    checkPoint(point, run.graph.vertices);
    if (proof) run.applyLeaf(fromPiece(proof), "root LP");
    run.surroundings.log.debug({ level: attempt.level, exact: attempt.exact, bound, converged }, "root relaxation");
    attempt.solving = false;
    if (!converged) return;
    this.improver.suggest(point, attempt.level, bound);
    attempt.poolCuts = poolCuts;
    attempt.waits = this.maySpare(attempt) && this.improver.advancing && bound < SPARING.below * attempt.budget;
    if (attempt.waits) {
      attempt.spared++;
      return;
    }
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
