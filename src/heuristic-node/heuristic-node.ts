import type { Assignment, Outcome } from "../bus/assignment.js";
import type { Question } from "../certificate/proof.js";
import { type Kernel, withoutPauses } from "../kernel/kernel.js";
import { roundPoint } from "../kernel/rounding.js";
import { quickLargest, sweep } from "../kernel/search.js";
import { Candidate, type Improve, Improved } from "../proto/index.js";
import { required } from "../proto/validate.js";
import { greedyBattery } from "./battery.js";
import { LevelSearch } from "./level-search.js";

const BATTERY = { tabuSteps: 2000, nodesPerRoot: 100 };
/** On networks the cost of a level grows about as this power of its inverse. It only sets how many to skip. */
const COST_EXPONENT = 3.5;
const LONGEST_SKIP = 0.7;
const ROUNDED_FROM = 0.3;

/** Streams ever better policies: first the greedy battery's, then the local search's, level by level. */
export class HeuristicNode {
  private readonly search: LevelSearch;
  private budget = -1;
  private stalled = false;
  /** The level that the search is working towards. */
  private target = 0;
  /** A level that it skipped to and could not reach. */
  private tooLow = -1;

  constructor(private readonly kernel: Kernel) {
    this.search = new LevelSearch(kernel);
  }

  async improve(request: Improve, assignment: Assignment): Promise<Outcome> {
    const { search } = this;
    search.adopt(await assignment.newCuts());
    // A sweep that pauses would start again from its first root, and might never reach its last.
    this.kernel.control = withoutPauses(assignment);
    let question: Question = required(request.question, "question");
    if (request.fixedLevel) this.target = question.level;
    else if (question.budget !== this.budget) question = this.begin(request, question, assignment);
    const { point } = request;
    if (point) search.guide(point);
    let start = point && this.stalled ? roundPoint(point, this.kernel.costs, question.budget, ROUNDED_FROM) : undefined;

    let stalled = true;
    while (question.level >= assignment.floor && question.budget >= 0) {
      const level = Math.max(assignment.floor, Math.min(this.target, question.level));
      if (start || level !== search.level) search.start(level, start ?? search.cover.policy());
      start = undefined;
      const round = search.round(question.budget, request.fixedLevel);
      if (round === "stuck" && level < question.level) this.retreat(level, question.level);
      if (round === "plausible" || round === "searched") {
        const policy = search.cover.policy();
        assignment.stream(search.takeCuts(), new Candidate({ level, policy, searched: round === "searched" }));
        question = request.fixedLevel
          ? { level, budget: search.cover.cost - 1 }
          : this.descend(level, search.cover.cost);
      }
      stalled &&= round === "stuck" && level === question.level;
      if (assignment.shouldPause()) break;
    }
    this.stalled = stalled;
    return { cuts: search.takeCuts(), improved: new Improved({ stalled }) };
  }

  /** Runs the battery for a new budget, and returns what is then left to ask. */
  private begin(request: Improve, question: Question, assignment: Assignment): Question {
    const { kernel } = this;
    const { budget } = question;
    this.budget = budget;
    this.tooLow = -1;
    let best = { policy: request.incumbent?.policy ?? [], size: question.level + 1 };
    // The last is most often the best, and the look at each of the others ends as soon as it is no better.
    for (const policy of greedyBattery(kernel, budget, assignment.floor).reverse()) {
      kernel.setPolicy(policy);
      const { size } = quickLargest(kernel, assignment.floor, BATTERY.tabuSteps, { enough: best.size });
      if (size < best.size) best = { policy, size };
    }
    let reached = question.level + 1;
    if (best.size < reached) {
      kernel.setPolicy(best.policy);
      const found = sweep(kernel, { goal: "largest", level: best.size, nodesPerRoot: BATTERY.nodesPerRoot });
      const candidate = new Candidate({ level: found.level, policy: best.policy, searched: found.clear });
      if (found.finished && found.level < reached) {
        assignment.stream(found.cliques, candidate);
        reached = found.level;
      }
    }
    const next = this.descend(reached, budget / 2);
    this.search.start(Math.max(this.target, assignment.floor), best.policy);
    return next;
  }

  /** After reaching a level at some cost, aims at the level that the whole budget should buy. */
  private descend(reached: number, cost: number): Question {
    const share = Math.max(LONGEST_SKIP, (cost / Math.max(1, this.budget)) ** (1 / COST_EXPONENT));
    this.target = Math.min(reached - 1, Math.max(Math.ceil(reached * share), this.tooLow + 1));
    return { level: reached - 1, budget: this.budget };
  }

  private retreat(failed: number, highest: number): void {
    this.tooLow = failed;
    this.target = Math.ceil((failed + highest) / 2);
  }
}
