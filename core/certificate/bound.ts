import { ProofError } from "../errors.js";
import { largestCoefficient, type Row, sumOfCoefficients } from "../rows/row.js";
import { Components } from "./components.js";
import { type Decisions, FREE, keeping, REMOVED, removal, removes, variableOf } from "./decisions.js";
import { ExactSum } from "./exact-sum.js";

/** Whole multipliers on rows, one for each, over a common denominator. */
export interface Combination {
  readonly rows: readonly Row[];
  readonly multipliers: readonly number[];
  readonly denominator: number;
}

/** No variable's load grows by more than this for each unit of the row's multiplier. */
export function loadLimitOf(row: Row): number {
  return row.derivation.kind === "clique" ? largestCoefficient(row) : sumOfCoefficients(row);
}

/**
 * The exact bound at one node. With whole multipliers y on rows, a denominator D, and load(v) the sum of y times v's
 * coefficient over the rows, every policy that agrees with the decisions and meets the rows costs at least
 *
 *     ( Σ y demand + Σ removed (D c − load) + Σ free min(0, D c − load) ) / D.
 *
 * Call `evaluate`, and then ask, before the rows or the decisions change. No floating-point error enters.
 */
export class ExactBound {
  private readonly load: Float64Array;
  /** The variables that have a load. */
  private loaded: number[] = [];
  private combination: Combination = { rows: [], multipliers: [], denominator: 1 };
  private numerator = 0n;
  private components: Components | undefined;
  private isSplit = false;

  constructor(private readonly decisions: Decisions) {
    this.load = new Float64Array(decisions.costs.length);
  }

  /** The caller vouches for the rows. Throws a `ProofError` for numbers that are not whole, or are too large. */
  evaluate(combination: Combination): this {
    const { denominator } = combination;
    if (!Number.isSafeInteger(denominator) || denominator < 1) {
      throw new ProofError(`the denominator ${denominator} is not a positive whole number`);
    }
    const { load } = this;
    const { state, costs, removedCost } = this.decisions;
    const sum = this.addUp(combination);
    sum.addProduct(denominator, removedCost);
    for (const v of this.loaded) {
      // A product that a double cannot hold exactly is above every load, so the comparison is exact too.
      const overloaded = state[v] === FREE && load[v] > denominator * costs[v];
      if (overloaded) sum.addProduct(denominator, costs[v]);
      if (overloaded || state[v] === REMOVED) sum.addProduct(-1, load[v]);
    }
    this.combination = combination;
    this.numerator = sum.value;
    this.isSplit = false;
    return this;
  }

  /** The least whole cost that the bound allows, when it is taken in one piece. */
  unsplitCost(): number {
    return this.numerator <= 0n ? 0 : Number((this.numerator - 1n) / BigInt(this.combination.denominator) + 1n);
  }

  /** The same when its components are rounded up one by one. That is never less, and takes longer to find. */
  leastCost(): number {
    if (this.combination.denominator === 1) return this.unsplitCost();
    return Math.max(0, Number(BigInt(this.decisions.removedCost) + this.split().cost()));
  }

  /** The rule for a leaf. */
  exceeds(budget: number): boolean {
    return this.slack(budget) < 0n || this.leastCost() > budget;
  }

  /** The same number for all the free variables of a component, and −1 for a variable that lies in none. */
  componentOf(v: number): number {
    return this.load[v] > 0 && this.decisions.isFree(v) ? this.split().of(v) : -1;
  }

  /** Whether the bound would pass the budget if a free variable went against the decision. */
  forces(decision: number, budget: number): boolean {
    const v = variableOf(decision);
    const reduced = BigInt(this.combination.denominator) * BigInt(this.decisions.costs[v]) - BigInt(this.load[v]);
    return (removes(decision) ? -reduced : reduced) > this.slack(budget);
  }

  /** The decisions that `forces` accepts, among the variables that have a load. */
  forced(budget: number): number[] {
    const slack = Number(this.slack(budget));
    const decisions: number[] = [];
    for (const v of this.loaded) {
      if (!this.decisions.isFree(v)) continue;
      const reduced = this.combination.denominator * this.decisions.costs[v] - this.load[v];
      const decision = reduced > 0 ? keeping(v) : removal(v);
      if (Math.abs(reduced) > slack && this.forces(decision, budget)) decisions.push(decision);
    }
    return decisions;
  }

  /** Sets the loads, and returns the sum of the demands. */
  private addUp({ rows, multipliers }: Combination): ExactSum {
    const { load } = this;
    const loaded: number[] = [];
    const sum = new ExactSum();
    for (const v of this.loaded) load[v] = 0;
    this.loaded = loaded;
    // No load exceeds this, so while it is safe the loads are exact.
    let mostLoad = 0;
    for (let i = 0; i < rows.length; i++) {
      const multiplier = multipliers[i];
      mostLoad += multiplier * loadLimitOf(rows[i]);
      if (!Number.isSafeInteger(multiplier) || multiplier < 0 || mostLoad > Number.MAX_SAFE_INTEGER) {
        throw new ProofError(`the multiplier ${multiplier} is negative, fractional or too large`);
      }
      if (multiplier === 0) continue;
      const { variables, coefficients, demand } = rows[i];
      sum.addProduct(multiplier, demand);
      for (let at = 0; at < variables.length; at++) {
        const v = variables[at];
        if (load[v] === 0) loaded.push(v);
        load[v] += coefficients ? multiplier * coefficients[at] : multiplier;
      }
    }
    return sum;
  }

  private split(): Components {
    const { rows, multipliers, denominator } = this.combination;
    this.components ??= new Components(this.decisions);
    if (!this.isSplit) this.components.split(rows, multipliers, denominator, this.loaded, this.load);
    this.isSplit = true;
    return this.components;
  }

  private slack(budget: number): bigint {
    return BigInt(budget) * BigInt(this.combination.denominator) - this.numerator;
  }
}
