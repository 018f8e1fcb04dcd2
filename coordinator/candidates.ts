import type { Candidate } from "../proto/index.js";
import { checkLevel, checkVariables, rejectUnless } from "../proto/validate.js";
import type { Finder, Incumbent } from "./bounds.js";
import type { Goal } from "./goal.js";
import type { Run } from "./run.js";

/** A policy that is said to reach a level. */
export interface Proposal extends Incumbent {
  /** Whoever found it has searched the whole graph. */
  readonly searched: boolean;
  readonly finder: Finder;
}

/** The best policy that waits to be confirmed for one goal. Any step may offer one, or ask for it. */
export class Candidates {
  private proposal: Proposal | undefined;

  /** No candidate may remove a variable that is `kept`. */
  constructor(
    private readonly run: Run,
    private readonly goal: Goal,
    private readonly kept: ReadonlySet<number> = new Set(),
  ) {}

  /** There is none unless it would improve on the incumbent, and no proof rules it out. */
  get best(): Proposal | undefined {
    return this.proposal && this.isUseful(this.proposal) ? this.proposal : undefined;
  }

  /** What the upper bound will be if the candidate is not refuted. */
  get bestValue(): number {
    const { best, goal } = this;
    return best ? goal.valueOf(best) : goal.upper;
  }

  /** A better policy than the best candidate may exist. If not, all that is left to do is to confirm that one. */
  get leaveRoom(): boolean {
    return this.bestValue > this.goal.lower;
  }

  /** Throws a `RejectedMessage` for a candidate that is no policy, or is over the budget. */
  offer(candidate: Pick<Candidate, "level" | "policy" | "searched">, finder: Finder): void {
    const { level, policy, searched } = candidate;
    checkLevel(level, this.run.problem);
    checkVariables(policy, this.run.problem);
    const proposal = { level, policy, cost: this.run.problem.costOf(policy), searched, finder };
    rejectUnless(proposal.cost < Infinity && this.allows(proposal), "the candidate removes a protected vertex");
    rejectUnless(this.goal.valueOf(proposal) < Infinity, "the candidate is over the budget or the target");
    this.add(proposal);
  }

  add(proposal: Proposal): void {
    const { best } = this;
    const isBetter = this.isUseful(proposal) && (!best || this.compare(proposal, best) < 0);
    if (isBetter && this.allows(proposal)) this.proposal = proposal;
  }

  /** The policy leaves a clique of this size, so it can claim no lower level. */
  refute(proposal: Proposal, size: number): void {
    if (this.proposal === proposal) this.proposal = undefined;
    this.add({ ...proposal, level: size, searched: false });
  }

  private allows({ policy }: Proposal): boolean {
    return this.kept.size === 0 || !policy.some((v) => this.kept.has(v));
  }

  private compare(a: Incumbent, b: Incumbent): number {
    return this.goal.valueOf(a) - this.goal.valueOf(b) || a.cost - b.cost;
  }

  private isUseful(proposal: Proposal): boolean {
    const { incumbent, lower } = this.goal;
    const value = this.goal.valueOf(proposal);
    return value >= lower && value < Infinity && (!incumbent || this.compare(proposal, incumbent) < 0);
  }
}
