import { keeping, removal, removes, variableOf } from "../../core/certificate/decisions.js";
import type { Question } from "../../core/certificate/proof.js";
import type { Incumbent, Proof } from "../bounds.js";
import type { Coordinator } from "../coordinator.js";
import { Probe } from "./probe.js";
import { StandIns } from "./stand-ins.js";

/** No policy that keeps the variable reaches the level within the budget. */
export interface Essential extends Proof {
  readonly kept: number;
}

export interface InquirySettings {
  readonly budget: number;
  /** How many policies to look for. */
  readonly policies: number;
  readonly keepsProofs: boolean;
  readonly signal: AbortSignal;
  /** Takes the share of the members that are decided. */
  onProgress(share: number): void;
}

/** Asks what else would do as well as an optimal policy. All that it says holds at any time; what it has not decided, it leaves out. */
export class Inquiry {
  readonly standIns: StandIns;
  readonly essential = new Map<number, Essential>();
  /** Distinct optimal policies with no needless variable, the incumbent first. */
  readonly policies: ReadonlySet<number>[] = [];
  /** There are no others. */
  hasAllPolicies = false;
  private readonly keys = new Set<string>();
  private readonly optimum: Question;

  /** The incumbent must be optimal, with no needless variable. */
  constructor(
    private readonly coordinator: Coordinator,
    private readonly incumbent: Incumbent,
    private readonly settings: InquirySettings,
  ) {
    this.optimum = { level: incumbent.level, budget: settings.budget };
    this.standIns = new StandIns(coordinator.run, incumbent, settings.budget);
    this.add(incumbent.policy);
  }

  /** Whether every optimal policy holds this member, or undefined if that is not known. */
  isEssential(v: number): boolean | undefined {
    if (this.essential.has(v)) return true;
    return this.standIns.of(v).length > 0 || this.policies.some((policy) => !policy.has(v)) ? false : undefined;
  }

  async conduct(): Promise<void> {
    await this.coordinator.follow(this.standIns, this.settings.signal);
    await this.decideMembers();
    await this.swapInStandIns();
    await this.listTheRest();
  }

  private get wantsMore(): boolean {
    return this.policies.length < this.settings.policies && !this.settings.signal.aborted;
  }

  private add(policy: readonly number[] | undefined): void {
    const key = policy && Uint32Array.from(policy).sort().join();
    if (key === undefined || this.keys.has(key)) return;
    this.keys.add(key);
    this.policies.push(new Set(policy));
  }

  private async ask(probe: Probe, seconds?: number): Promise<Probe> {
    await this.coordinator.follow(probe.plan(), this.settings.signal, seconds);
    this.add(probe.policy);
    return probe;
  }

  /** Each member gets a turn, ever longer, so that a hard one does not starve the others. */
  private async decideMembers(): Promise<void> {
    const { run } = this.coordinator;
    const { signal, keepsProofs, onProgress } = this.settings;
    const { policy } = this.incumbent;
    const { firstTurn, turnGrowth } = run.parameters.schedule;
    const open = new Map<number, Probe | undefined>(policy.map((v) => [v, undefined]));
    for (let turn = firstTurn; open.size > 0; turn *= turnGrowth) {
      for (const [v, earlier] of open) {
        if (signal.aborted) return;
        if (this.isEssential(v) === undefined) {
          const probe = earlier ?? new Probe(run, this.optimum, [keeping(v)], keepsProofs);
          open.set(v, await this.ask(probe, open.size > 1 ? turn : Infinity));
          if (probe.isRefuted) this.essential.set(v, { ...this.optimum, tree: probe.tree.id, kept: v });
        }
        if (this.isEssential(v) !== undefined) open.delete(v);
        onProgress(1 - open.size / policy.length);
      }
    }
  }

  /** A policy with one member replaced needs no tree. The members take turns, for variety. */
  private async swapInStandIns(): Promise<void> {
    const { policy } = this.incumbent;
    const swaps = policy.flatMap((v) => this.standIns.of(v).map((u, round) => ({ v, u, round })));
    for (const { v, u } of swaps.sort((a, b) => a.round - b.round)) {
      if (!this.wantsMore) return;
      const swapped = policy.map((each) => (each === v ? u : each));
      await this.ask(new Probe(this.coordinator.run, this.optimum, []).startFrom(swapped));
    }
  }

  /**
   * Any other policy with no needless variable lacks a member of each known one. So a known policy that a case does not
   * rule out splits the case by the first member that is lacking, and a case that rules them all out is put to a tree.
   */
  private async listTheRest(): Promise<void> {
    const cases: number[][] = [[...this.essential.keys()].map(removal)];
    for (let decisions = cases.pop(); decisions; decisions = cases.pop()) {
      if (!this.wantsMore) return;
      const removed = new Set(decisions.filter(removes).map(variableOf));
      const kept = decisions.filter((decision) => !removes(decision)).map(variableOf);
      if (this.coordinator.run.problem.costOf([...removed]) > this.optimum.budget) continue;
      const allowed = this.policies.filter((policy) => !kept.some((v) => policy.has(v)));
      if (allowed.length === 0) {
        if (!(await this.ask(new Probe(this.coordinator.run, this.optimum, decisions))).isRefuted)
          cases.push(decisions);
        continue;
      }
      const free = allowed
        .map((policy) => [...policy].filter((v) => !removed.has(v)))
        .reduce((a, b) => (b.length < a.length ? b : a));
      for (const [i, v] of free.entries()) cases.push([...decisions, ...free.slice(0, i).map(removal), keeping(v)]);
    }
    this.hasAllPolicies = true;
  }
}
