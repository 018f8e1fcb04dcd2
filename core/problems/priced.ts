import { coreSize, type OrderedGraph } from "../graph/ordered.js";
import { placeIn } from "../graph/vertex-lists.js";

/** What every problem has: a graph, and a cost for each variable. */
export abstract class Priced {
  readonly totalCost: number = 0;
  readonly meanCost: number;

  constructor(
    readonly graph: OrderedGraph,
    readonly costs: Float64Array,
  ) {
    let removable = 0;
    for (let v = 0; v < costs.length; v++) {
      if (costs[v] === Infinity) continue;
      this.totalCost += costs[v];
      removable++;
    }
    this.meanCost = removable === 0 ? 1 : this.totalCost / removable;
  }

  costOf(policy: readonly number[]): number {
    return policy.reduce((total, v) => total + this.costs[v], 0);
  }

  /** Those of the first so many variables that are not protected. */
  protected removableAmong(count: number): number[] {
    const removable: number[] = [];
    for (let v = 0; v < count; v++) if (this.costs[v] < Infinity) removable.push(v);
    return removable;
  }
}

/** What the problems share whose variables are vertices. */
export abstract class ByVertex extends Priced {
  abstract sizeAt(level: number): number;

  cliqueOf(variables: Uint32Array): Uint32Array {
    return variables;
  }

  removableAt(level: number): number[] {
    return this.removableAmong(coreSize(this.graph, this.sizeAt(level)));
  }

  isPlainlyFeasible(level: number): boolean {
    const size = this.sizeAt(level);
    return coreSize(this.graph, size) - this.removableAt(level).length <= size;
  }

  remainsOf(policy: readonly number[]): (clique: Uint32Array) => Uint32Array {
    const removed = Uint32Array.from(policy).sort();
    return (clique) => clique.filter((v) => placeIn(removed, v) < 0);
  }
}
