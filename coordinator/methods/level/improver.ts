import { Candidate, Improve, type Point, Question } from "../../../proto/index.js";
import { required } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Room, Source } from "../../schedule/job.js";
import type { Confirmer } from "../../steps/confirmer.js";
import type { Packing } from "../../steps/packing.js";

/** The weight that stalling brings the heuristics down to. With a wide gap a better policy probably exists. */
const BACKED_OFF = { closing: 0.04, wide: 0.3 };
/**
 * What each stall leaves of the weight, between two shares of the budget that the relaxation may need. The weaker it
 * is, the likelier a policy exists, and the larger the tree that would have to show otherwise.
 */
const BACKING_OFF = { weak: { share: 0.75, factor: 0.97 }, strong: { share: 0.95, factor: 0.7 } };
/** Of the workers that could do other things, one in this many runs the heuristics. */
const SHARED_WORKERS_EACH = 4;

/** Keeps the heuristic nodes at work on the value just below the best in sight. */
export class Improver implements Source {
  /** Tasks in a row that brought nothing, since the best value in sight last changed. */
  stalls = 0;
  private answered = false;
  private prepared = false;
  private value = -1;
  /** With the forecast that each was given. */
  private readonly running = new Map<Job, number | undefined>();
  private point: Point | undefined;
  /** The share of the budget that the relaxation needs for this value, as far as is known. */
  private needed = 0;
  /** About how many nodes have not had the point yet. */
  private pointsOwed = 0;

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Confirmer,
    private readonly packing: Pick<Packing, "awaited" | "forecast">,
  ) {}

  get weight(): number {
    const least = this.confirmer.inSight - this.goal.lower > 1 ? BACKED_OFF.wide : BACKED_OFF.closing;
    const { weak, strong } = BACKING_OFF;
    const strength = Math.min(1, Math.max(0, (this.needed - weak.share) / (strong.share - weak.share)));
    return Math.max(least, (weak.factor + strength * (strong.factor - weak.factor)) ** this.stalls);
  }

  /** There are heuristic nodes, and they have not stalled at the value that they work on. */
  get advancing(): boolean {
    const fresh = this.stalls === 0 || this.value !== this.confirmer.inSight - 1;
    return fresh && this.run.surroundings.capacity("heuristic").workers > 0;
  }

  /** The first policy is on its way. Until then the upper bound is too far off for the root to work below it. */
  get starting(): boolean {
    const alive = this.run.surroundings.capacity("heuristic").workers > 0;
    const begun = this.running.size > 0 || this.prepared;
    return alive && !this.answered && begun && this.confirmer.idle && !this.goal.incumbent?.cost;
  }

  /** A point of the relaxation at a level, which guides the search and gives a stalled one a new start. */
  suggest(point: Point, level: number, bound: number): void {
    const question = this.goal.question(this.confirmer.inSight - 1);
    if (level === question.level) this.needed = bound / Math.max(1, question.budget);
    this.point = point;
    this.pointsOwed = Math.max(1, this.running.size);
  }

  next(room: Room): Job | undefined {
    const { goal } = this;
    const value = this.confirmer.inSight - 1;
    if (value !== this.value) this.stalls = 0;
    this.value = value;
    const { workers, dedicated } = this.run.surroundings.capacity("heuristic");
    const lanes = Math.max(1, dedicated + Math.floor((workers - dedicated) / SHARED_WORKERS_EACH));
    // No better policy exists, and the worker is needed to confirm this one.
    if (value < goal.lower) this.running.clear();
    // One round at a level that cannot be reached may take longer than all the rest of the run.
    for (const [job, level = Infinity] of this.running) if (level < goal.lower) this.running.delete(job);
    if (value < goal.lower || this.running.size >= lanes || !room("heuristic")) return undefined;
    if (this.packing.awaited) return this.prepare(value);
    const { forecast } = this.packing;
    const point = this.pointsOwed-- > 0 ? this.point : undefined;
    const incumbent = goal.incumbent && new Candidate({ ...goal.incumbent, policy: [...goal.incumbent.policy] });
    const question = new Question(goal.question(value));
    const job: Job = {
      role: "heuristic",
      work: {
        improve: new Improve({ question, incumbent, point, fixedLevel: goal.fixedLevel, forecast }),
        floor: goal.question(goal.lower).level,
      },
      seconds: this.run.slice,
      wanted: () => this.running.has(job),
      accept: (report) => {
        if (required(report.improved, "outcome").stalled && value === this.value) this.stalls++;
        this.running.delete(job);
        this.answered = true;
      },
    };
    this.running.set(job, forecast);
    return job;
  }

  /** Uses the wait for the forecast, once, if a thread of this machine is to spare beside the one that packs. */
  private prepare(value: number): Job | undefined {
    const { surroundings } = this.run;
    const isSpare =
      surroundings.capacity("heuristic").dedicated === 0 && surroundings.capacity("separator").workers > 1;
    if (this.prepared || !isSpare) return undefined;
    this.prepared = true;
    return {
      role: "heuristic",
      work: { improve: new Improve({ question: new Question(this.goal.question(value)), prepare: true }) },
      // It takes time that nobody else wants, and must not cost the search its turn.
      seconds: 0,
      wanted: () => this.packing.awaited,
      accept: () => {},
    };
  }
}
