import type { Finder } from "../../coordinator/bounds.js";
import { type Goal, LowestCost } from "../../coordinator/goal.js";
import type { Run } from "../../coordinator/run.js";
import type { Improvement } from "../../io/results.js";

/** The changes of each goal's bounds, in order. */
export class History {
  readonly entries: Improvement[] = [];
  private readonly last = new Map<Goal, string>();

  constructor(private readonly run: Run) {}

  /** Records, and returns, an entry for each goal whose bounds have moved. */
  note(seconds: number, foundBy: Finder, goals: readonly Goal[]): Improvement[] {
    const fresh: Improvement[] = [];
    for (const goal of goals) {
      const { lower, upper } = goal;
      if (this.last.get(goal) === `${lower} ${upper}`) continue;
      this.last.set(goal, `${lower} ${upper}`);
      const budget = goal instanceof LowestCost ? {} : { budget: goal.budget };
      const upperBound = goal.incumbent ? upper : null;
      fresh.push({ seconds, ...budget, lowerBound: lower, upperBound, cuts: this.run.pool.cuts, foundBy });
    }
    this.entries.push(...fresh);
    return fresh;
  }
}
