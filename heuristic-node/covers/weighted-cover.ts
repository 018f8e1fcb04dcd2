import type { Workspace } from "../../core/workspace.js";
import { CliqueCover, type Demand } from "./clique-cover.js";

/** Vertices go until each clique is light enough. */
export class WeightedCover extends CliqueCover {
  private readonly isRemoved: Uint8Array;
  private readonly heaviest: number;
  /** What it counts for that a clique is violated at all, beside its excess. */
  private readonly penalty: number;

  constructor(
    workspace: Workspace,
    private readonly weights: Float64Array,
  ) {
    super(workspace);
    this.isRemoved = new Uint8Array(weights.length);
    this.heaviest = weights.reduce((a, b) => Math.max(a, b), 1);
    this.penalty = Math.ceil(weights.reduce((a, b) => a + b, 0) / weights.length);
  }

  protected cliquesWith(v: number): readonly number[] {
    return this.holding[v] ?? [];
  }

  protected note(v: number, isRemoved: boolean): void {
    this.isRemoved[v] = Number(isRemoved);
  }

  protected assess(demand: Demand, changed?: number): void {
    const { weights, isRemoved } = this;
    if (changed === undefined)
      demand.excess = demand.clique.reduce((sum, v) => (isRemoved[v] ? sum : sum + weights[v]), -this.level);
    else demand.excess += isRemoved[changed] ? -weights[changed] : weights[changed];
  }

  protected credit({ clique, excess }: Demand, times: number): void {
    if (excess <= -this.heaviest) return;
    const { weights, isRemoved, penalty, gain, loss } = this;
    const harm = excess > 0 ? excess + penalty : 0;
    for (let i = 0; i < clique.length; i++) {
      const v = clique[i];
      if (isRemoved[v]) {
        if (excess + weights[v] > 0) loss[v] += times * (excess + weights[v] + penalty - harm);
      } else if (excess > 0) gain[v] += times * (weights[v] < excess ? weights[v] : harm);
    }
  }

  protected stepFor({ clique }: Demand, avoid: number): number[] {
    const { movedAt } = this;
    let [chosen, most] = [-1, -Infinity];
    for (const v of clique) {
      if (this.isRemoved[v] || this.problem.costs[v] === Infinity) continue;
      const worth = v === avoid ? 0 : this.gain[v] * this.rateOf(v);
      if (worth > most || (worth === most && movedAt[v] < movedAt[chosen])) [chosen, most] = [v, worth];
    }
    return chosen < 0 ? [] : [chosen];
  }
}
