import { listCliques } from "../graph/cliques.js";
import { floatParts, LEAF, type ProofPiece, step } from "./proof.js";

/** A whole multiplier so large that any clique which cannot be brought to the level takes the bound past the budget. */
export function overwhelming(budget: number): number {
  return 2 ** Math.ceil(Math.log2(budget + 2));
}

/** The bound that vertex-disjoint cliques give: each must lose its cheapest vertices, at no help to the others. */
export class DisjointCliques {
  private readonly cliques: Uint32Array[] = [];
  /** Each clique's costs, ascending. */
  private readonly prices: Float64Array[] = [];

  constructor(private readonly costs: Float64Array) {}

  add(clique: Uint32Array): void {
    this.cliques.push(clique);
    this.prices.push(Float64Array.from(clique, (v) => this.costs[v]).sort());
  }

  /** What bringing every clique down to the level costs. */
  cost(level: number): number {
    let total = 0;
    for (const prices of this.prices) for (let i = 0; i < prices.length - level; i++) total += prices[i];
    return total;
  }

  /** ℓmin: the least level that the budget pays for. */
  leastLevel(budget: number): number {
    let low = 0;
    let high = this.cliques.reduce((size, clique) => Math.max(size, clique.length), 0);
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.cost(middle) <= budget) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The same bound as multipliers: each clique's is the price of the last vertex that it loses. */
  piece(level: number, budget: number): ProofPiece {
    const places = [...this.cliques.keys()].filter((place) => this.cliques[place].length > level);
    const priceOf = (place: number): number => this.prices[place][this.cliques[place].length - level - 1];
    const blocked = places.find((place) => priceOf(place) === Infinity);
    const used = blocked === undefined ? places : [blocked];
    const parts = used.map((place) => (blocked === undefined ? floatParts(priceOf(place)) : [overwhelming(budget)]));
    const rows = parts.flatMap((each, row) => each.map(() => row));
    const leaf = step(LEAF, { rows, multipliers: parts.flat(), denominator: 1 });
    return { subtree: 0, cliques: listCliques(used.map((place) => this.cliques[place])), steps: [leaf] };
  }
}
