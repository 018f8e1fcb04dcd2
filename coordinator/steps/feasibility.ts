import { DisjointCliques } from "../../core/certificate/disjoint.js";
import { coreSize } from "../../core/graph/ordering.js";
import { type Report, Separate, type Separated } from "../../proto/index.js";
import type { Plan } from "../coordinator.js";
import type { LowestCost } from "../goal.js";
import type { Run } from "../run.js";
import type { Job, Room, Source } from "../schedule/job.js";
import { refutation } from "./refutation.js";
import { Separation } from "./separation.js";

/** Tries removing everything that may go. That is a first incumbent, or a protected clique rules out every policy. */
export class Feasibility implements Plan, Source {
  readonly weight = 3;
  private readonly policy: number[] = [];
  private readonly separation: Separation;

  constructor(
    private readonly run: Run,
    private readonly goal: LowestCost,
  ) {
    const { target: level } = goal;
    const size = coreSize(run.graph, level);
    for (let v = 0; v < size; v++) if (run.costs[v] < Infinity) this.policy.push(v);
    const request = { goal: Separate.Goal.INTEGER, level, policy: this.policy, maxCliques: 1 };
    this.separation = new Separation(run, request, (separated, report) => this.judge(separated, report));
    if (size - this.policy.length <= level) this.succeed();
  }

  get done(): boolean {
    return this.goal.incumbent !== undefined || this.goal.proof !== undefined;
  }

  sources(): Source[] {
    return [this];
  }

  next(room: Room): Job | undefined {
    if (this.separation.finished) this.succeed();
    return this.done ? undefined : this.separation.next(room);
  }

  private succeed(): void {
    const { run, policy } = this;
    run.bounds.reach({ level: this.goal.target, cost: run.costOf(policy), policy }, "clique search");
  }

  private judge(separated: Separated, report: Report): boolean {
    const { run, goal } = this;
    const left = refutation(run, this.policy, goal.target, separated, report);
    if (!left) return false;
    const disjoint = new DisjointCliques(run.costs);
    disjoint.add(left);
    this.separation.cancel();
    run.applyLeaf(disjoint.piece(goal.target, run.totalCost), "clique search");
    return true;
  }
}
