import { covers, type ProofPiece, type Question } from "../core/certificate/proof.js";
import { Contradiction } from "../core/errors.js";
import type { Finder } from "../io/results.js";

export type { Finder };

/** A policy that every shard has shown to leave no clique larger than the level. */
export interface Incumbent {
  readonly level: number;
  readonly cost: number;
  readonly policy: readonly number[];
}

/** No policy within the budget reaches the level, as one checked leaf or a finished tree shows. */
export interface Proof extends Question {
  readonly leaf?: ProofPiece;
  /** The number under which the tree's pieces were recorded. */
  readonly tree?: number;
}

/**
 * What is known of the cost of each level, for every budget at once. Every improvement passes through here,
 * and nothing that is known is ever given up for less.
 */
export class Bounds {
  /** Neither list holds an entry that another of its entries implies. */
  private reached: Incumbent[];
  private refuted: Proof[] = [];
  /** Rises with every improvement. */
  version = 0;
  onImprovement: (finder: Finder) => void = () => {};

  /** `ceiling` is a size that no clique of the graph exceeds. */
  constructor(ceiling: number) {
    this.reached = [{ level: ceiling, cost: 0, policy: [] }];
  }

  get incumbents(): readonly Incumbent[] {
    return this.reached;
  }

  get proofs(): readonly Proof[] {
    return this.refuted;
  }

  /** The incumbent of the lowest level within the budget. */
  bestWithin(budget: number): Incumbent {
    return this.reached.filter(({ cost }) => cost <= budget).reduce((a, b) => (b.level < a.level ? b : a));
  }

  cheapestFor(target: number): Incumbent | undefined {
    return this.reached.filter(({ level }) => level <= target).sort((a, b) => a.cost - b.cost)[0];
  }

  /** The proof of the highest level that the budget cannot reach. */
  proofWithin(budget: number): Proof | undefined {
    return this.refuted.filter((proof) => proof.budget >= budget).sort((a, b) => b.level - a.level)[0];
  }

  /** The proof of the largest budget that cannot reach the target. */
  proofFor(target: number): Proof | undefined {
    return this.refuted.filter(({ level }) => level >= target).sort((a, b) => b.budget - a.budget)[0];
  }

  /** Lowers upper bounds. */
  reach(incumbent: Incumbent, finder: Finder): void {
    const implies = (a: Incumbent, b: Incumbent): boolean => a.level <= b.level && a.cost <= b.cost;
    if (this.reached.some((known) => implies(known, incumbent))) return;
    for (const proof of this.refuted) requireAgreement(incumbent, proof);
    this.reached = [...this.reached.filter((known) => !implies(incumbent, known)), incumbent];
    this.version++;
    this.onImprovement(finder);
  }

  /** Raises lower bounds. */
  refute(proof: Proof, finder: Finder): void {
    if (this.refuted.some((known) => covers(known, proof))) return;
    for (const incumbent of this.reached) requireAgreement(incumbent, proof);
    this.refuted = [...this.refuted.filter((known) => !covers(proof, known)), proof];
    this.version++;
    this.onImprovement(finder);
  }
}

/** Proofs are checked exactly, so bounds can cross only if a separator called a shard clear that was not. */
function requireAgreement({ level, cost }: Incumbent, proof: Proof): void {
  if (level > proof.level || cost > proof.budget) return;
  throw new Contradiction(`A policy of cost ${cost} was confirmed at level ${level}, which a checked proof rules out.`);
}
