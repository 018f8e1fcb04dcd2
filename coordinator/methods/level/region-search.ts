import { isDense } from "../../../core/kernel/search.js";
import { Explore, Question, Region, RegionBound, Relax, type Report } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { checkPoint, required } from "../../../proto/validate.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Room, Source } from "../../schedule/job.js";
import type { Confirmer } from "../../steps/confirmer.js";
import type { Improver } from "./improver.js";
import { type RegionState, Regions } from "./regions.js";

/** The tree has this long to itself. Most end sooner. */
const HEAD_START_SECONDS = 0.3;
/** Of a region, for each pass. A longer search would leave a proof too large to keep. */
const PASS_SECONDS = [0.1, 0.4, 1.6, 6.4];
const SIZES = { first: 60, growth: 3 };

/** The work at one level. */
interface Attempt {
  readonly level: number;
  /** That of the next split; undefined if none is worth making. */
  size: number | undefined;
  regions?: Regions;
  pass: number;
  /** A pass has ended, of this split or an earlier one. */
  passed: boolean;
  /** The regions that this pass has still to hand out, the next one last. */
  waiting: RegionState[];
  /** The largest region, until the others have shown that it is worth bounding apart. */
  held?: RegionState;
}

/**
 * Bounds the regions of a graph one by one, beside the tree. Where several need branching, one tree is the product of
 * theirs, and this is their sum. Each region gets ever more time, and once all are settled the split is made coarser.
 */
export class RegionSearch implements Source {
  readonly weight = 1;
  private attempt: Attempt | undefined;
  /** Each job under way, with its region unless it is a split. */
  private readonly running = new Map<Job, RegionState | undefined>();

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly confirmer: Pick<Confirmer, "inSight" | "idle" | "offer">,
    private readonly improver: Pick<Improver, "suggest">,
    private readonly treeSeconds: (level: number) => number,
  ) {}

  next(room: Room): Job | undefined {
    const { goal, confirmer } = this;
    // No better policy exists, and the workers are needed to confirm this one.
    if (confirmer.inSight <= goal.lower) return this.recall();
    const { level, budget } = goal.treeQuestion(goal.upper);
    const attempt = this.attemptAt(level);
    if (attempt.regions && attempt.regions.total > budget) return this.publish(attempt.regions);
    // A task here may be long, and a candidate must not have to wait for it.
    if (!confirmer.idle) return undefined;
    const { regions, size } = attempt;
    if (regions) {
      const state = room("branch") ? attempt.waiting.pop() : undefined;
      return state && this.bound(regions, state, budget, PASS_SECONDS[attempt.pass]);
    }
    if (size === undefined || this.running.size > 0 || this.treeSeconds(level) < HEAD_START_SECONDS) return undefined;
    return room("master") ? this.split(attempt, size, budget) : undefined;
  }

  /** Whether the level's regions have each had a turn. Those of a dense graph never do. */
  hasPassed(level: number): boolean {
    return this.attempt?.level === level && this.attempt.passed;
  }

  /** Adds up what an unfinished pass has shown. */
  windUp(): void {
    if (this.attempt?.regions) this.publish(this.attempt.regions);
  }

  private attemptAt(level: number): Attempt {
    if (this.attempt?.level === level) return this.attempt;
    this.running.clear();
    // A dense graph seldom falls apart, and a split would have the master take in the whole pool of a long run.
    const size = isDense(this.run.graph, level) ? undefined : SIZES.first;
    this.attempt = { level, size, pass: 0, passed: false, waiting: [] };
    return this.attempt;
  }

  private recall(): undefined {
    for (const state of this.running.values()) if (state) this.attempt?.waiting.push(state);
    this.running.clear();
  }

  private start({ accept, ...fields }: Omit<Job, "wanted">, state?: RegionState): Job {
    const job: Job = {
      ...fields,
      wanted: () => this.running.has(job),
      accept: (report) => {
        accept(report);
        this.running.delete(job);
        this.advance();
      },
    };
    this.running.set(job, state);
    return job;
  }

  private split(attempt: Attempt, size: number, budget: number): Job {
    const { run } = this;
    const question = new Question({ level: attempt.level, budget });
    const accept = (report: Report): void => {
      const { converged, regions, proof, point: sent } = required(report.relaxed, "relaxation");
      const point = required(sent, "point");
      checkPoint(point, run.graph.vertices);
      if (proof) run.applyLeaf(fromPiece(proof), "root LP");
      if (!converged) return;
      attempt.regions = new Regions(run, attempt.level, regions, point);
      const open = attempt.regions.states.filter(({ status }) => status === "open");
      attempt.held = open.pop();
      attempt.waiting = open.reverse();
      attempt.pass = 0;
      attempt.size = size < point.vertices.length ? SIZES.growth * size : undefined;
    };
    const relax = new Relax({ question, weakest: question, regionSize: size });
    return this.start({ role: "master", work: { relax }, seconds: run.slice, accept });
  }

  private bound(regions: Regions, state: RegionState, budget: number, seconds: number): Job {
    const { least } = state;
    const region = new Region({ ...state.region, bound: new RegionBound({ least }) });
    const question = new Question({ level: regions.level, budget: budget - (regions.total - least) });
    const accept = (report: Report): void => {
      const { bound } = required(report.explored, "exploration");
      // A node of an earlier release knows no regions, and answers with nothing.
      if (bound) regions.raise(state, bound);
      this.run.treeNodes += bound?.proof?.steps.length ?? 0;
    };
    const work = { explore: new Explore({ question, subtrees: [], region }) };
    return this.start({ role: "branch", work, seconds, accept }, state);
  }

  /** Called on a report, and not from `next`: the confirmer, which a pass may give work, has perhaps been asked already. */
  private advance(): void {
    const { attempt } = this;
    while (attempt?.regions && this.running.size + attempt.waiting.length === 0) this.endPass(attempt, attempt.regions);
  }

  private endPass(attempt: Attempt, regions: Regions): void {
    const { held } = attempt;
    attempt.held = undefined;
    if (held && regions.isWorthBounding(held)) {
      attempt.waiting = [held];
      return;
    }
    const { level, total, states } = regions;
    const open = states.filter(({ status }) => status === "open");
    this.run.surroundings.log.debug({ level, total, regions: states.length, open: open.length }, "regions");
    attempt.passed = true;
    this.publish(regions);
    if (!held) this.sharePolicies(regions);
    if (!held && open.length > 0 && ++attempt.pass < PASS_SECONDS.length) attempt.waiting = open.reverse();
    else {
      attempt.regions = undefined;
      if (!regions.settled) attempt.size = undefined;
    }
  }

  /** Cliques that cross between regions may be left, so the local search gets the policies as a start. */
  private sharePolicies(regions: Regions): void {
    const { level, total } = regions;
    const point = regions.combined();
    this.improver.suggest(point, level, total);
    const policy = point.vertices.filter((_, i) => point.values[i] > 0.5);
    if (regions.settled && this.goal.valueOf({ level, cost: this.run.costOf(policy) }) < this.goal.upper) {
      this.confirmer.offer({ level, policy, searched: false }, "branch and cut");
    }
  }

  private publish(regions: Regions): undefined {
    const { run } = this;
    const { level, total } = regions;
    if (run.needs(level, total)) run.applyPiece(regions.sum(), level, total, "branch and cut");
  }
}
