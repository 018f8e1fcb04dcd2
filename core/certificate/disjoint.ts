import { listCliques } from "../graph/cliques.js";
import type { Problem } from "../problem.js";
import { turanDemand } from "../problems/edge-problem.js";
import { floatParts, LEAF, type ProofPiece, step } from "./proof.js";

/** A whole multiplier so large that any clique which cannot be brought to the level takes the bound past the budget. */
export function overwhelming(budget: number): number {
  return 2 ** Math.ceil(Math.log2(budget + 2));
}

/** The proof by a clique whose row its variables that may go cannot meet. */
export function blockedBy(clique: Uint32Array, budget: number): ProofPiece {
  const leaf = step(LEAF, { rows: [0], multipliers: [overwhelming(budget)], denominator: 1 });
  return { subtree: 0, cliques: listCliques([clique]), steps: [leaf] };
}

/** The bound that vertex-disjoint cliques give: each must lose its cheapest variables, at no help to the others. It knows no weights. */
export class DisjointCliques {
  readonly cliques: Uint32Array[] = [];
  /** For each level below the largest clique's size, what `cost` returns. */
  private readonly totals: number[] = [];

  constructor(private readonly problem: Problem) {}

  add(clique: Uint32Array): void {
    const { totals, problem } = this;
    const paid = [0];
    for (const price of this.pricesOf(clique)) paid.push(paid[paid.length - 1] + price);
    this.cliques.push(clique);
    for (let level = 0; level < clique.length; level++) {
      const demand = problem.kind === "edges" ? turanDemand(clique.length, level) : clique.length - level;
      totals[level] = this.cost(level) + (paid[demand] ?? Infinity);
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

  /** The same bound as multipliers: each clique's is the price of the last variable that it loses. */
  piece(level: number, budget: number): ProofPiece {
    const used: Uint32Array[] = [];
    const leaf = step(LEAF, { denominator: 1 });
    for (const clique of this.cliques) {
      const { demand } = this.problem.rowOf(clique, level);
      if (demand <= 0) continue;
      const price = this.pricesOf(clique)[demand - 1] ?? Infinity;
      if (price === Infinity) return blockedBy(clique, budget);
      for (const part of floatParts(price)) {
        leaf.rows.push(used.length);
        leaf.multipliers.push(part);
      }
      used.push(clique);
    }
    return { subtree: 0, cliques: listCliques(used), steps: [leaf] };
  }

  /** Ascending. */
  private pricesOf(clique: Uint32Array): number[] {
    const { costs } = this.problem;
    const { variables } = this.problem.rowOf(clique, 0);
    const prices: number[] = [];
    for (let i = 0; i < variables.length; i++) prices.push(costs[variables[i]]);
    return prices.every((price) => price === prices[0]) ? prices : prices.sort((a, b) => a - b);
  }
}
