import { type CliqueList, eachClique } from "../graph/cliques.js";
import { innerOf, type OrderedGraph } from "../graph/ordered.js";
import type { Problem } from "../problem.js";
import { type Row, type Rows, tableOf } from "../rows/row.js";
import { ByVertex } from "./priced.js";

export const MOST_WEIGHT = 1e9;
/** A row is scaled down to this, so that the LPs' floats can hold it. Certificates depend on the number. */
const MOST_COEFFICIENT = 256;

/** ⌈value × times / over⌉, exactly. */
function scaledUp(value: number, times: number, over: number): number {
  return times === over ? value : Number((BigInt(value) * BigInt(times) + BigInt(over - 1)) / BigInt(over));
}

/**
 * A variable is a vertex, and a clique must lose its excess over the level in weight. Form 0 of its row says just that. Form 1
 * is its lifted cover: as many vertices must go as the heaviest would take, and a light one counts for a part.
 */
export class WeightedProblem extends ByVertex implements Problem {
  readonly kind = "weights";
  readonly forms = 2;
  readonly ceiling: number = 0;
  /** Entry s is the weight of the s heaviest vertices, up to the most that a clique can have. */
  private readonly heaviest = [0];

  constructor(
    graph: OrderedGraph,
    costs: Float64Array,
    readonly weights: Float64Array,
  ) {
    super(graph, costs);
    for (const weight of weights
      .toSorted()
      .reverse()
      .subarray(0, graph.degeneracy + 1))
      this.heaviest.push(this.heaviest[this.heaviest.length - 1] + weight);
    for (let v = 0; v < graph.vertices; v++)
      this.ceiling = Math.max(this.ceiling, weights[v] + this.levelOf(innerOf(graph, v)));
    this.ceiling = Math.min(this.ceiling, this.heaviest[this.heaviest.length - 1]);
  }

  levelOf(clique: Uint32Array): number {
    let weight = 0;
    for (let i = 0; i < clique.length; i++) weight += this.weights[clique[i]];
    return weight;
  }

  sizeAt(level: number): number {
    return this.heaviest.findLastIndex((weight) => weight <= level);
  }

  rowOf(clique: Uint32Array, level: number, form = 0): Row {
    const derivation = { kind: "clique", clique, form } as const;
    const excess = this.levelOf(clique) - level;
    if (excess <= 0) return { variables: clique, demand: 0, derivation };
    const weights = clique.map((v) => this.weights[v]);
    let [cap, count] = [excess, 1];
    for (const weight of form === 0 ? [] : weights.toSorted().reverse()) {
      if (weight >= cap) break;
      cap -= weight;
      count++;
    }
    const capped = weights.map((weight) => Math.min(weight, cap));
    const largest = capped.reduce((a, b) => Math.max(a, b));
    const top = capped.every((weight) => weight === largest) ? 1 : Math.min(largest, MOST_COEFFICIENT);
    // These products and quotients are small enough for a double to round them up exactly.
    const coefficients = top === 1 ? undefined : capped.map((weight) => Math.ceil((weight * top) / largest));
    return { variables: clique, coefficients, demand: scaledUp(count * cap, top, largest), derivation };
  }

  rowsOf(cliques: CliqueList, level: number): Rows {
    const rows: Row[] = [];
    for (const clique of eachClique(cliques)) {
      const excess = this.levelOf(clique) - level;
      rows.push(this.rowOf(clique, level));
      // Where one vertex is enough, the two forms are the same.
      if (clique.every((v) => this.weights[v] < excess)) rows.push(this.rowOf(clique, level, 1));
    }
    return tableOf(rows);
  }
}
