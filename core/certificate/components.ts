import { type Row, slackOf } from "../rows/row.js";
import { type Decisions, FREE, REMOVED } from "./decisions.js";
import { ExactSum } from "./exact-sum.js";

/**
 * Splits a bound into components: rows that share a free variable lie in the same one. Each bounds the cost
 * of its own free variables, which is a whole number, so each may be rounded up by itself.
 */
export class Components {
  /** A union-find forest over the free variables that have a load. */
  private readonly parent: Int32Array;
  private numerators: ExactSum[] = [];
  private denominator = 1n;

  constructor(private readonly decisions: Decisions) {
    this.parent = new Int32Array(decisions.costs.length);
  }

  /** `loaded` lists the variables of the rows that have a multiplier, and `load` has their exact loads. */
  split(
    rows: readonly Row[],
    multipliers: readonly number[],
    denominator: number,
    loaded: readonly number[],
    load: Float64Array,
  ): void {
    const { state, costs } = this.decisions;
    const removed = (v: number): number => Number(state[v] === REMOVED);
    for (const v of loaded) this.parent[v] = v;
    const members = rows.map((row, i) => (multipliers[i] > 0 ? this.join(row) : -1));
    const numerators = new Map<number, ExactSum>();
    for (let i = 0; i < rows.length; i++) {
      if (multipliers[i] === 0) continue;
      const key = members[i] < 0 ? ~i : this.of(members[i]);
      const numerator = numerators.get(key) ?? new ExactSum();
      numerator.addProduct(multipliers[i], -slackOf(rows[i], removed));
      numerators.set(key, numerator);
    }
    for (const v of loaded) {
      if (state[v] !== FREE || load[v] <= denominator * costs[v]) continue;
      const numerator = numerators.get(this.of(v)) as ExactSum;
      numerator.addProduct(denominator, costs[v]);
      numerator.addProduct(-1, load[v]);
    }
    this.numerators = [...numerators.values()];
    this.denominator = BigInt(denominator);
  }

  /** The same number for all the free variables of a component. Ask only about variables that have a load. */
  of(variable: number): number {
    const { parent } = this;
    let v = variable;
    for (; parent[v] !== v; v = parent[v]) parent[v] = parent[parent[v]];
    return v;
  }

  /** The least cost of the free variables. */
  cost(): bigint {
    const { denominator } = this;
    let total = 0n;
    for (const { value } of this.numerators) total += value / denominator + (value % denominator > 0n ? 1n : 0n);
    return total;
  }

  /** Puts a row's free variables in one component, and returns one of them, or −1. */
  private join({ variables }: Row): number {
    const { state } = this.decisions;
    let first = -1;
    for (let at = 0; at < variables.length; at++) {
      if (state[variables[at]] !== FREE) continue;
      const set = this.of(variables[at]);
      if (first < 0) first = set;
      else this.parent[set] = first;
    }
    return first;
  }
}
