import type { Question } from "../core/certificate/proof.js";
import { withoutPauses } from "../core/kernel/control.js";
import type { Workspace } from "../core/workspace.js";
import { Candidate, Improved, type LowerCost, type LowerLevel } from "../proto/index.js";
import { required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";
import { LevelSearch, type Round } from "./level-search.js";
import { Target } from "./target.js";

/** The greedy policy that seems to leave the least, or the request's own if none seems to answer the question. */
function bestGreedy(
  request: LowerLevel,
  { level, budget }: Question,
  task: Assignment,
): { policy: number[]; size: number } {
  const { battery, search, scratch } = task.kernel;
  let best = { policy: request.policy, size: level + 1 };
  // The last is most often the best, and the look at each of the others ends as soon as it is no better.
  for (const policy of battery.policies(budget, request.floor).reverse()) {
    scratch.setPolicy(policy);
    const { size } = search.quickLargest(scratch, { level: request.floor, enough: best.size }, task);
    if (size < best.size) best = { policy, size };
  }
  return best;
}

/** Streams ever better policies from a local search, which goes on from task to task. */
export class HeuristicNode {
  private readonly search: LevelSearch;
  private target: Target;
  /** The meter's reading from which the battery, the best of four greedy policies, is owed. */
  private batteryAt = Infinity;

  constructor(workspace: Workspace) {
    this.search = new LevelSearch(workspace);
    this.target = new Target(-1, workspace.parameters.localSearch);
  }

  /** With a forecast the search begins at that level. Without one it begins below the greedy battery's best policy. */
  async lowerLevel(request: LowerLevel, task: Assignment): Promise<Outcome<Improved>> {
    const { search } = this;
    const { floor, forecast } = request;
    let { level: highest, budget } = required(request.question, "question");
    search.adopt(await task.newCuts(this));
    if (budget !== this.target.budget) highest = this.begin(request, { level: highest, budget }, task);
    if (forecast > 0) this.target.expect(forecast);
    if (request.point) search.guide(request.point);
    let stalled = true;
    while (highest >= floor) {
      const level = this.target.between(floor, highest);
      if (level !== search.level) search.start(level, search.cover.policy());
      const round = search.round(budget, false, task);
      const stopped = task.shouldStop();
      if (round === "stuck" && level < highest && !stopped) this.target.retreat(level, highest);
      stalled &&= round === "stuck" && level === highest;
      if (this.streamPolicy(round, task)) {
        if (task.problem.kind === "vertices") this.batteryAt = Infinity;
        this.target.descend(level, search.cover.cost);
        highest = level - 1;
      } else if (!stopped && task.meter.seconds >= this.batteryAt) {
        highest = this.runBattery(request, { level: highest, budget }, task).level - 1;
      }
      if (task.shouldPause()) break;
    }
    return this.outcome(stalled);
  }

  async lowerCost(request: LowerCost, task: Assignment): Promise<Outcome<Improved>> {
    const { search } = this;
    let { level, budget } = required(request.question, "question");
    search.adopt(await task.newCuts(this));
    if (request.point) search.guide(request.point);
    if (level !== search.level) search.start(level, search.cover.policy());
    let stalled = true;
    while (budget >= 0) {
      const round = search.round(budget, true, task);
      stalled &&= round === "stuck";
      if (this.streamPolicy(round, task)) budget = search.cover.cost - 1;
      if (task.shouldPause()) break;
    }
    return this.outcome(stalled);
  }

  /** Returns whether the round ended with a policy. */
  private streamPolicy(round: Round, task: Assignment): boolean {
    if (round === "stuck" || round === "cut") return false;
    const { search } = this;
    const candidate = { level: search.level, policy: search.cover.policy(), searched: round === "searched" };
    task.stream(search.takeCuts(), new Candidate(candidate));
    return true;
  }

  private outcome(stalled: boolean): Outcome<Improved> {
    return { cuts: this.search.takeCuts(), answer: new Improved({ stalled }) };
  }

  /** Starts on a new budget, and returns the highest level that is then still of use. */
  private begin(request: LowerLevel, question: Question, task: Assignment): number {
    const { forecast, floor } = request;
    const { patience, patiencePerEdge } = task.parameters.localSearch;
    this.target = new Target(question.budget, task.parameters.localSearch);
    this.batteryAt = task.meter.seconds + Math.max(patience, patiencePerEdge * task.problem.graph.edges);
    const { level, policy } =
      forecast > 0 ? { level: question.level + 1, policy: request.policy } : this.runBattery(request, question, task);
    if (forecast > 0) this.target.expect(forecast);
    else this.target.descend(level, question.budget / 2);
    this.search.start(this.target.between(floor, level - 1), policy);
    return level - 1;
  }

  /** Streams a quick policy if it answers the question. Returns the level now reached, and a policy to go on from. */
  private runBattery(
    request: LowerLevel,
    { level, budget }: Question,
    task: Assignment,
  ): Pick<Candidate, "level" | "policy"> {
    const isPlain = task.problem.kind === "vertices";
    const { cover } = this.search;
    // The other problems have no greedy policies. The search's own, which falls short of its level, may reach a higher one.
    const { policy, size } = isPlain
      ? bestGreedy(request, { level, budget }, task)
      : { policy: cover.cost <= budget ? cover.policy() : request.policy, size: Math.max(0, request.floor - 1) };
    this.batteryAt = isPlain ? Infinity : task.meter.seconds + task.parameters.localSearch.patience;
    if (size > level || (!isPlain && policy.length === 0)) return { level: level + 1, policy };
    const wanted = { goal: "largest", level: size, nodesPerAnchor: task.parameters.localSearch.greedyNodes } as const;
    const found = task.follower.sweep(task.kernel.scratch.setPolicy(policy), wanted, withoutPauses(task));
    if (!found.finished || found.level > level || found.level < request.floor) return { level: level + 1, policy };
    task.stream(found.cliques, new Candidate({ level: found.level, policy, searched: found.clear }));
    return { level: found.level, policy };
  }
}
