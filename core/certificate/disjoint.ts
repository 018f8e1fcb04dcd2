import { listCliques } from "../graph/cliques.js";
import { floatParts, LEAF, type ProofPiece, step } from "./proof.js";

/** A whole multiplier so large that any clique which cannot be brought to the level takes the bound past the budget. */
export function overwhelming(budget: number): number {
  return 2 ** Math.ceil(Math.log2(budget + 2));
}

/** The bound that vertex-disjoint cliques give: each must lose its cheapest vertices, at no help to the others. */
export class DisjointCliques {
  readonly cliques: Uint32Array[] = [];
  /** For each level below the largest clique's size, what `cost` returns. */
  private readonly totals: number[] = [];

  constructor(private readonly costs: Float64Array) {}

  add(clique: Uint32Array): void {
    const { totals } = this;
    const prices = this.pricesOf(clique);
    this.cliques.push(clique);
    while (totals.length < clique.length) totals.push(0);
    for (let lost = 1, paid = 0; lost <= clique.length; lost++) {
      paid += prices[lost - 1];
      totals[clique.length - lost] += paid;
    }
  }

  /** What bringing every clique down to the level costs. */
  cost(level: number): number {
    return this.totals[level] ?? 0;
  }

  /** ℓmin: the least level that the budget pays for. */
  leastLevel(budget: number): number {
    return this.totals.findLastIndex((total) => total > budget) + 1;
  }

  /** The same bound as multipliers: each clique's is the price of the last vertex that it loses. */
  piece(level: number, budget: number): ProofPiece {
    const above = this.cliques.filter(({ length }) => length > level);
    const prices = above.map((clique) => this.pricesOf(clique)[clique.length - level - 1]);
    const blocked = prices.indexOf(Infinity);
    const used = blocked < 0 ? above : [above[blocked]];
    const parts = blocked < 0 ? prices.map((price) => floatParts(price)) : [[overwhelming(budget)]];
    const rows = parts.flatMap((each, row) => each.map(() => row));
    const leaf = step(LEAF, { rows, multipliers: parts.flat(), denominator: 1 });
    return { subtree: 0, cliques: listCliques(used), steps: [leaf] };
  }

  /** Ascending. */
  private pricesOf(clique: Uint32Array): number[] {
    const prices: number[] = [];
    let ascending = true;
    for (let i = 0; i < clique.length; i++) {
      prices.push(this.costs[clique[i]]);
      ascending &&= i === 0 || prices[i - 1] <= prices[i];
    }
    return ascending ? prices : prices.sort((a, b) => (a === b ? 0 : a - b));
  }
}
