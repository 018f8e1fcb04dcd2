import type { Question } from "../core/certificate/proof.js";
import { greedyBattery } from "../core/kernel/battery.js";
import { type Kernel, withoutPauses } from "../core/kernel/kernel.js";
import { roundPoint } from "../core/kernel/rounding.js";
import { prepareSweeps, quickLargest, sweep } from "../core/kernel/search.js";
import { Candidate, type Improve, Improved } from "../proto/index.js";
import { required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";
import { LevelSearch } from "./level-search.js";
import { Target } from "./target.js";

const BATTERY = { tabuSteps: 2000, nodesPerRoot: 100 };
/** A search that begins at the forecast may go this long without a policy. Then the battery provides one. */
const PATIENCE_SECONDS = { least: 0.5, perEdge: 0.25e-6 };
const ROUNDED_FROM = 0.3;

/**
 * Streams ever better policies. With a forecast the local search begins at that level. Without one it begins below the
 * greedy battery's best policy.
 */
export class HeuristicNode {
  private readonly search: LevelSearch;
  private target = new Target(-1);
  private stalled = false;
  /** The `performance.now()` from which the battery is owed. */
  private batteryAt = Infinity;

  constructor(
    private readonly kernel: Kernel,
    private readonly patience = Math.max(PATIENCE_SECONDS.least, PATIENCE_SECONDS.perEdge * kernel.graph.edges),
  ) {
    this.search = new LevelSearch(kernel);
  }

  async improve(request: Improve, assignment: Assignment): Promise<Outcome> {
    if (request.prepare) {
      prepareSweeps(this.kernel);
      return { improved: new Improved() };
    }
    const { search } = this;
    search.adopt(await assignment.newCuts());
    // A sweep that pauses would start again from its first root, and might never reach its last.
    this.kernel.control = withoutPauses(assignment);
    const { point, fixedLevel, forecast } = request;
    let question: Question = required(request.question, "question");
    if (!fixedLevel && question.budget !== this.target.budget) question = this.begin(request, question, assignment);
    if (forecast > 0) this.target.expect(forecast);
    if (point) search.guide(point);
    let start = point && this.stalled ? roundPoint(point, this.kernel.costs, question.budget, ROUNDED_FROM) : undefined;

    let stalled = true;
    while (question.level >= assignment.floor && question.budget >= 0) {
      const level = fixedLevel ? question.level : this.target.between(assignment.floor, question.level);
      if (start || level !== search.level) search.start(level, start ?? search.cover.policy());
      start = undefined;
      const round = search.round(question.budget, fixedLevel);
      const stopped = assignment.shouldStop();
      if (round === "stuck" && level < question.level && !stopped) this.target.retreat(level, question.level);
      stalled &&= round === "stuck" && level === question.level;
      if (round === "plausible" || round === "searched") {
        const { cost } = search.cover;
        const policy = search.cover.policy();
        assignment.stream(search.takeCuts(), new Candidate({ level, policy, searched: round === "searched" }));
        this.batteryAt = Infinity;
        if (!fixedLevel) this.target.descend(level, cost);
        question = fixedLevel ? { level, budget: cost - 1 } : { level: level - 1, budget: question.budget };
      } else if (!stopped && performance.now() >= this.batteryAt) {
        question = { level: this.runBattery(request, question, assignment).level - 1, budget: question.budget };
      }
      if (assignment.shouldPause()) break;
    }
    this.stalled = stalled;
    return { cuts: search.takeCuts(), improved: new Improved({ stalled }) };
  }

  /** Starts on a new budget, and returns what is then left to ask. */
  private begin(request: Improve, question: Question, assignment: Assignment): Question {
    const { budget } = question;
    const { forecast, incumbent } = request;
    this.target = new Target(budget);
    this.batteryAt = performance.now() + 1000 * this.patience;
    const { level, policy } =
      forecast > 0
        ? { level: question.level + 1, policy: incumbent?.policy ?? [] }
        : this.runBattery(request, question, assignment);
    if (forecast > 0) this.target.expect(forecast);
    else this.target.descend(level, budget / 2);
    this.search.start(this.target.between(assignment.floor, level - 1), policy);
    return { level: level - 1, budget };
  }

  /** Streams the best greedy policy if it answers the question. Returns the level now reached, and a policy to go on from. */
  private runBattery(
    { incumbent }: Improve,
    { level, budget }: Question,
    assignment: Assignment,
  ): Pick<Candidate, "level" | "policy"> {
    const { kernel } = this;
    this.batteryAt = Infinity;
    let best = { policy: incumbent?.policy ?? [], size: level + 1 };
    // The last is most often the best, and the look at each of the others ends as soon as it is no better.
    for (const policy of greedyBattery(kernel, budget, assignment.floor).reverse()) {
      kernel.setPolicy(policy);
      const { size } = quickLargest(kernel, assignment.floor, BATTERY.tabuSteps, { enough: best.size });
      if (size < best.size) best = { policy, size };
    }
    const { policy, size } = best;
    if (size > level) return { level: level + 1, policy };
    kernel.setPolicy(policy);
    const found = sweep(kernel, { goal: "largest", level: size, nodesPerRoot: BATTERY.nodesPerRoot });
    if (!found.finished || found.level > level) return { level: level + 1, policy };
    assignment.stream(found.cliques, new Candidate({ level: found.level, policy, searched: found.clear }));
    return { level: found.level, policy };
  }
}
