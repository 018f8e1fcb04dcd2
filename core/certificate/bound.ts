import type { Row } from "../rows/zero-half.js";
import { Components, type WeightedCliques } from "./components.js";
import { type Decisions, FREE, keeping, REMOVED, removal, removes, vertexOf } from "./decisions.js";
import { ExactSum } from "./exact-sum.js";

/** Below this share of the budget, rounding up seldom closes the gap. */
const WORTH_SPLITTING = 0.95;

/** A proof, or a part of one, does not show what it claims. The message says why. */
export class ProofError extends Error {
  override readonly name = "ProofError";
}

/**
 * The exact bound at one node. With whole multipliers y on cliques, a denominator D, and load(v) the sum of y
 * over v's cliques, every policy that agrees with the decisions and reaches level t costs at least
 *
 *     ( Σ y (|K| − t) + Σ removed (D c − load) + Σ free min(0, D c − load) ) / D.
 *
 * A half takes part like a clique, with its demand in place of |K| − t.
 *
 * Call `begin`, then `add` for each clique, `addHalf` for each half, and `finish`. Then ask, before the rows or the
 * decisions change. No floating-point error enters.
 */
export class ExactBound {
  private readonly load: Float64Array;
  private touched: number[] = [];
  private sum = new ExactSum();
  private denominator = 1;
  /** Over the cliques. */
  private multiplierSum = 0;
  /** No load exceeds this, so while it is safe the loads are exact. */
  private mostLoad = 0;
  /** The numerator at level 0. */
  private base = 0n;
  private cliques: WeightedCliques = { members: [], starts: [], ends: [], multipliers: [], demands: [] };
  private components: Components | undefined;
  private isSplit = false;

  constructor(private readonly decisions: Decisions) {
    this.load = new Float64Array(decisions.costs.length);
  }

  begin(denominator: number): void {
    if (!Number.isSafeInteger(denominator) || denominator < 1) {
      throw new ProofError(`the denominator ${denominator} is not a positive whole number`);
    }
    for (const v of this.touched) this.load[v] = 0;
    this.touched = [];
    this.sum = new ExactSum();
    this.denominator = denominator;
    this.multiplierSum = 0;
    this.mostLoad = 0;
    this.cliques = { members: [], starts: [], ends: [], multipliers: [], demands: [] };
    this.isSplit = false;
  }

  /** The caller vouches that `members` from `start` up to `end` are a clique. */
  add(members: Uint32Array, start: number, end: number, multiplier: number): void {
    this.multiplierSum += multiplier;
    if (this.addLoad(members, start, end, multiplier, multiplier)) this.sum.addProduct(multiplier, end - start);
  }

  /** The caller vouches for the demand, at each level that it will ask about. */
  addHalf({ entries, demand }: Row, multiplier: number): void {
    if (!this.addLoad(entries, 0, entries.length, multiplier, multiplier * entries.length)) return;
    this.cliques.demands.push(demand);
    this.sum.addProduct(multiplier, demand);
  }

  finish(): void {
    const { state, costs, removedCost } = this.decisions;
    this.sum.addProduct(this.denominator, removedCost);
    for (const v of this.touched) {
      // A product that a double cannot hold exactly is above every load, so the comparison is exact too.
      const overloaded = state[v] === FREE && this.load[v] > this.denominator * costs[v];
      if (overloaded) this.sum.addProduct(this.denominator, costs[v]);
      if (overloaded || state[v] === REMOVED) this.sum.addProduct(-1, this.load[v]);
    }
    this.base = this.sum.value;
  }

  /** The least whole cost that the bound allows at a level, when it is taken in one piece. */
  unsplitCost(level: number): number {
    const numerator = this.numerator(level);
    return numerator <= 0n ? 0 : Number((numerator - 1n) / BigInt(this.denominator) + 1n);
  }

  /** The same when its components are rounded up one by one. That is never less, and takes longer to find. */
  leastCost(level: number): number {
    if (this.denominator === 1) return this.unsplitCost(level);
    return Math.max(0, Number(BigInt(this.decisions.removedCost) + this.split().cost(level)));
  }

  /** One of those two: the components are tried only where they may well take the bound past the budget. */
  costAgainst(level: number, budget: number): number {
    const cost = this.unsplitCost(level);
    return cost > budget || cost < WORTH_SPLITTING * budget ? cost : this.leastCost(level);
  }

  /** The rule for a leaf. */
  exceeds(level: number, budget: number): boolean {
    return this.slack(level, budget) < 0n || this.leastCost(level) > budget;
  }

  /** The same number for all the free vertices of a component, and −1 for a vertex that lies in none. */
  componentOf(v: number): number {
    return this.load[v] > 0 && this.decisions.isFree(v) ? this.split().of(v) : -1;
  }

  /** Whether the bound would pass the budget if a free vertex went against the decision. */
  forces(decision: number, level: number, budget: number): boolean {
    const v = vertexOf(decision);
    const reduced = BigInt(this.denominator) * BigInt(this.decisions.costs[v]) - BigInt(this.load[v]);
    return (removes(decision) ? -reduced : reduced) > this.slack(level, budget);
  }

  /** The decisions that `forces` accepts, among the vertices that have a load. */
  forced(level: number, budget: number): number[] {
    const slack = Number(this.slack(level, budget));
    const decisions: number[] = [];
    for (const v of this.touched) {
      if (!this.decisions.isFree(v)) continue;
      const reduced = this.denominator * this.decisions.costs[v] - this.load[v];
      const decision = reduced > 0 ? keeping(v) : removal(v);
      if (Math.abs(reduced) > slack && this.forces(decision, level, budget)) decisions.push(decision);
    }
    return decisions;
  }

  /** `most` is what this may add to one vertex's load. False if the multiplier is 0. */
  private addLoad(members: Uint32Array, start: number, end: number, multiplier: number, most: number): boolean {
    this.mostLoad += most;
    if (!Number.isSafeInteger(multiplier) || multiplier < 0 || this.mostLoad > Number.MAX_SAFE_INTEGER) {
      throw new ProofError(`the multiplier ${multiplier} is negative, fractional or too large`);
    }
    if (multiplier === 0) return false;
    const { load, cliques } = this;
    cliques.members.push(members);
    cliques.starts.push(start);
    cliques.ends.push(end);
    cliques.multipliers.push(multiplier);
    for (let at = start; at < end; at++) {
      const v = members[at];
      if (load[v] === 0) this.touched.push(v);
      load[v] += multiplier;
    }
    return true;
  }

  private split(): Components {
    this.components ??= new Components(this.decisions);
    if (!this.isSplit) this.components.split(this.cliques, this.denominator, this.touched, this.load);
    this.isSplit = true;
    return this.components;
  }

  private numerator(level: number): bigint {
    return this.base - BigInt(level) * BigInt(this.multiplierSum);
  }

  private slack(level: number, budget: number): bigint {
    return BigInt(budget) * BigInt(this.denominator) - this.numerator(level);
  }
}
