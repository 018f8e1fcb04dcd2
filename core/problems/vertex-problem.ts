import { type CliqueList, cliqueStarts } from "../graph/cliques.js";
import { inducedGraph } from "../graph/induce.js";
import { coreSize, type OrderedGraph } from "../graph/ordered.js";
import { placeIn } from "../graph/vertex-lists.js";
import type { RowTable } from "../kernel/row-pool.js";
import type { Problem } from "../problem.js";
import type { Row, Rows } from "../rows/row.js";

/** A variable is a vertex, and a clique of q vertices must lose q − t of them to come down to level t. */
export class VertexProblem implements Problem {
  readonly totalCost: number = 0;
  readonly ceiling: number;

  constructor(
    readonly graph: OrderedGraph,
    readonly costs: Float64Array,
  ) {
    for (let v = 0; v < costs.length; v++) if (costs[v] < Infinity) this.totalCost += costs[v];
    this.ceiling = graph.vertices === 0 ? 0 : graph.degeneracy + 1;
  }

  costOf(policy: readonly number[]): number {
    return policy.reduce((total, v) => total + this.costs[v], 0);
  }

  levelOf(clique: Uint32Array): number {
    return clique.length;
  }

  rowOf(clique: Uint32Array, level: number): Row {
    return { variables: clique, demand: clique.length - level, derivation: { kind: "clique", clique } };
  }

  rowsOf(cliques: CliqueList, level: number): Rows {
    const starts = cliqueStarts(cliques);
    const bounds = new Uint32Array(starts.length + 1);
    const variables = new Uint32Array(cliques.length - starts.length);
    for (let row = 0; row < starts.length; row++) {
      bounds[row + 1] = bounds[row] + cliques[starts[row]];
      for (let at = bounds[row]; at < bounds[row + 1]; at++) variables[at] = cliques[at + row + 1];
    }
    return { bounds, variables, demands: this.demandsAt({ bounds }, level) };
  }

  demandsAt({ bounds }: Pick<RowTable, "bounds">, level: number): Int32Array {
    const demands = new Int32Array(bounds.length - 1);
    for (let row = 0; row < demands.length; row++) demands[row] = bounds[row + 1] - bounds[row] - level;
    return demands;
  }

  cliqueOf(variables: Uint32Array): Uint32Array {
    return variables;
  }

  removableAt(level: number): number[] {
    const removable: number[] = [];
    for (let v = 0, size = coreSize(this.graph, level); v < size; v++) if (this.costs[v] < Infinity) removable.push(v);
    return removable;
  }

  isPlainlyFeasible(level: number): boolean {
    return coreSize(this.graph, level) - this.removableAt(level).length <= level;
  }

  remainsOf(policy: readonly number[]): (clique: Uint32Array) => Uint32Array {
    const removed = Uint32Array.from(policy).sort();
    return (clique) => clique.filter((v) => placeIn(removed, v) < 0);
  }

  among(vertices: readonly number[]): Problem {
    const costs = Float64Array.from(vertices, (v) => this.costs[v]);
    return new VertexProblem(inducedGraph(this.graph, vertices), costs);
  }
}
