import type { CliqueList } from "../graph/cliques.js";
import type { FractionalPolicy, Kernel } from "./kernel.js";

/** The local search's policy and the cliques that it must bring down to the level. One for each kernel. */
export class Cover {
  constructor(private readonly kernel: Kernel) {}

  get cost(): number {
    return this.kernel.exports.coverCost.value;
  }

  get rows(): number {
    return this.kernel.exports.coverSize();
  }

  get violations(): number {
    return this.kernel.exports.coverViolations();
  }

  get size(): number {
    return this.kernel.exports.listLength(this.kernel.exports.policy.value);
  }

  policy(): number[] {
    return Array.from(this.kernel.list(this.kernel.exports.policy.value));
  }

  /** Starts afresh, keeping at most about `rowLimit` cliques: those that were violated last. */
  reset(level: number, policy: Iterable<number>, rowLimit: number): void {
    this.kernel.setPolicy(policy);
    this.kernel.exports.resetCover(level, rowLimit);
  }

  /** Leans the search towards the vertices that a point of the relaxation removes, the more so the greater `strength`. */
  guide({ vertices, values }: FractionalPolicy, strength: number): void {
    const { kernel } = this;
    const appeal = kernel.floats(kernel.exports.appeal.value, kernel.graph.vertices).fill(0);
    for (let i = 0; i < vertices.length; i++) appeal[vertices[i]] = strength * values[i];
    kernel.exports.refreshRates();
  }

  take(cliques: CliqueList): void {
    this.kernel.setFound(cliques);
    this.kernel.exports.coverTakeFound();
  }

  /** Takes cliques, and returns those that were new. */
  add(cliques: CliqueList): CliqueList {
    this.take(cliques);
    return this.kernel.found();
  }

  /** Makes the policy the one that clique searches see. */
  publish(): void {
    this.kernel.exports.publishCover();
  }

  /** Satisfies every clique greedily, whatever the cost. False if protected vertices forbid it. */
  complete(): boolean {
    return this.kernel.exports.completeCover() !== 0;
  }

  /** Cheapens a complete policy until it costs at most `goal`, or `patience` moves bring no gain. */
  improve(goal: number, patience: number): void {
    this.kernel.exports.improveCover(goal, patience);
  }

  /** Swaps vertices within the budget. True if every clique is satisfied before the moves run out. */
  satisfy(budget: number, moves: number): boolean {
    return this.kernel.exports.satisfyWithin(budget, moves) >= 0;
  }

  /** Gives back the vertices that no known clique needs. */
  trim(): void {
    this.kernel.exports.trimCover();
  }
}
