import type { Graph } from "../graph/graph.js";
import { type Ordering, orderGraph } from "../graph/ordering.js";

/** A graph with its costs, in the input's numbering and in the solver's. */
export class Problem {
  readonly ordering: Ordering;
  /** By ordered number, and infinite for a protected vertex. */
  readonly costs: Float64Array;
  /** What a percentage is taken of: the cost of all the vertices, the protected ones too. */
  readonly wholeCost: number;

  constructor(readonly graph: Graph) {
    this.ordering = orderGraph(graph);
    this.costs = new Float64Array(graph.vertices).fill(1);
    this.wholeCost = graph.vertices;
  }

  /** The labels of ordered vertices, in the labels' own order. */
  labelsOf(vertices: ArrayLike<number>): string[] {
    const originals = Uint32Array.from(vertices, (v) => this.ordering.original[v]).sort();
    return Array.from(originals, (v) => this.graph.labels.get(v));
  }
}
