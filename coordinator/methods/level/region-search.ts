import { BoundRegion, Question, Region, RegionBound, type Split, SplitIntoRegions } from "../../../proto/index.js";
import { required } from "../../../proto/validate.js";
import type { Candidates } from "../../candidates.js";
import type { Goal } from "../../goal.js";
import type { Run } from "../../run.js";
import type { Job, Step, Turn } from "../../schedule/step.js";
import { takeRelaxed } from "../../steps/root-answer.js";
import type { Hints } from "./hints.js";
import { type RegionState, Regions } from "./regions.js";

/** The work at one level. */
interface Attempt {
  readonly level: number;
  /** That of the next split; undefined if none is worth making. */
  size: number | undefined;
  regions?: Regions;
  pass: number;
  /** The regions that this pass has still to hand out, the next one last, and how many are out. */
  waiting: RegionState[];
  out: number;
  /** The largest region, until the others have shown that it is worth bounding apart. */
  held?: RegionState;
}

/**
 * Bounds the regions of a graph one by one, beside the tree. Where several need branching, one tree is the product of
 * theirs, and this is their sum. Each region gets ever more time, and once all are settled the split is made coarser.
 */
export class RegionSearch implements Step {
  private attempt: Attempt = { level: -1, size: undefined, pass: 0, waiting: [], out: 0 };

  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly candidates: Candidates,
    private readonly hints: Hints,
  ) {}

  update(): void {
    const { level, budget } = this.goal.treeQuestion();
    if (this.attempt.level !== level) {
      this.attempt = { level, size: this.run.parameters.regions.firstSize, pass: 0, waiting: [], out: 0 };
    }
    const { attempt } = this;
    if (attempt.regions && attempt.regions.total > budget) this.publish(attempt.regions);
    while (attempt.regions && attempt.out + attempt.waiting.length === 0) this.endPass(attempt, attempt.regions);
  }

  next(turn: Turn): Job | undefined {
    const { attempt } = this;
    if (attempt.regions) {
      const state = turn.hasRoom("branch") ? attempt.waiting.pop() : undefined;
      return state && this.bound(attempt, attempt.regions, state);
    }
    if (attempt.size === undefined || turn.running > 0 || !turn.hasRoom("master")) return undefined;
    return this.split(attempt, attempt.size);
  }

  /** Adds up what an unfinished pass has shown. */
  windUp(): void {
    if (this.attempt.regions) this.publish(this.attempt.regions);
  }

  private split(attempt: Attempt, size: number): Job<"splitIntoRegions"> {
    const { run } = this;
    const accept = ({ relaxed, regions }: Split): void => {
      const point = takeRelaxed(run, attempt.level, required(relaxed, "relaxation"));
      if (!point) return;
      attempt.regions = new Regions(run, attempt.level, regions, point);
      const open = attempt.regions.states.filter(({ status }) => status === "open");
      attempt.held = open.pop();
      attempt.waiting = open.reverse();
      attempt.pass = 0;
      attempt.size = size < point.variables.length ? run.parameters.regions.sizeGrowth * size : undefined;
    };
    const request = new SplitIntoRegions({ question: new Question(this.goal.treeQuestion()), size });
    return { operation: "splitIntoRegions", request, wanted: () => this.isWanted(attempt), accept };
  }

  private bound(attempt: Attempt, regions: Regions, state: RegionState): Job<"boundRegion"> {
    const { firstSeconds, secondsGrowth } = this.run.parameters.regions;
    const { least } = state;
    const { level, budget } = this.goal.treeQuestion();
    const question = new Question({ level, budget: budget - (regions.total - least) });
    const region = new Region({ ...state.region, bound: new RegionBound({ least }) });
    attempt.out++;
    return {
      operation: "boundRegion",
      request: new BoundRegion({ question, region }),
      seconds: firstSeconds * secondsGrowth ** attempt.pass,
      wanted: () => this.isWanted(attempt),
      accept: (bound) => {
        regions.raise(state, bound);
        this.run.treeNodes += bound.proof?.steps.length ?? 0;
        attempt.out--;
      },
      recall: () => {
        attempt.waiting.push(state);
        attempt.out--;
      },
    };
  }

  private isWanted(attempt: Attempt): boolean {
    return this.attempt === attempt && this.candidates.leaveRoom;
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
    this.run.log.debug({ level, total, regions: states.length, open: open.length }, "regions");
    this.publish(regions);
    if (!held) this.sharePolicies(regions);
    if (!held && open.length > 0 && ++attempt.pass < this.run.parameters.regions.passes)
      attempt.waiting = open.reverse();
    else {
      attempt.regions = undefined;
      if (!regions.settled) attempt.size = undefined;
    }
  }

  /** Cliques that cross between regions may be left, so the local search gets the policies as a start. */
  private sharePolicies(regions: Regions): void {
    const { level } = regions;
    const point = regions.combined();
    this.hints.point = point;
    const policy = point.variables.filter((_, i) => point.values[i] > 0.5);
    if (regions.settled && this.goal.valueOf({ level, cost: this.run.problem.costOf(policy) }) < this.goal.upper) {
      this.candidates.offer({ level, policy, searched: false }, "branch and cut");
    }
  }

  private publish(regions: Regions): void {
    const { run } = this;
    const { level, total } = regions;
    if (!run.needs(level, total)) return;
    const sum = regions.sum();
    run.applyCheckedTree(() => sum, level, total, "branch and cut");
  }
}
