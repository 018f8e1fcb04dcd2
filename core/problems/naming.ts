import type { Graph } from "../graph/graph.js";
import { edgeBetween, endsOf } from "../graph/ordered.js";
import { inverseOf, type Ordering } from "../graph/ordering.js";
import type { Definition } from "../problem.js";
import { quoted } from "../wording.js";
import { type Item, labelsIn } from "./terms.js";

/** The number that files give each of the solver's variables, and the other way round. */
export type Numbers = Pick<Ordering, "original" | "rank">;

export function quotedItem(item: Item): string {
  return labelsIn(item).map(quoted).join(" – ");
}

/** Files number the edges by their lower end and then their higher, as the graph's own numbers go. */
function numberEdges({ graph, original }: Ordering): Numbers {
  const keys = new Float64Array(graph.edges);
  for (let v = 0; v < graph.vertices; v++) {
    for (let at = graph.starts[v]; at < graph.starts[v + 1]; at++) {
      const [a, b] = [original[v], original[graph.inner[at]]];
      keys[at] = Math.min(a, b) * graph.vertices + Math.max(a, b);
    }
  }
  const rank = Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  return { rank, original: inverseOf(rank) };
}

/** Translates between the solver's variables and what users and files call them. */
export class Naming {
  private edgeNumbers: Numbers | undefined;

  constructor(
    readonly graph: Graph,
    readonly ordering: Ordering,
    readonly kind: Definition["kind"],
  ) {}

  get numbers(): Numbers {
    if (this.kind !== "edges") return this.ordering;
    this.edgeNumbers ??= numberEdges(this.ordering);
    return this.edgeNumbers;
  }

  /** The vertex, or the edge's two ends, by the graph's own numbers and ascending. */
  verticesOf(variable: number): number[] {
    const { graph, original } = this.ordering;
    return (this.kind === "edges" ? endsOf(graph, variable) : [variable]).map((v) => original[v]).sort((a, b) => a - b);
  }

  /** The other way round, or −1. */
  variableAt(vertices: readonly number[]): number {
    const { graph, rank } = this.ordering;
    if (vertices.length !== (this.kind === "edges" ? 2 : 1) || vertices.some((v) => v < 0)) return -1;
    return this.kind === "edges" ? edgeBetween(graph, rank[vertices[0]], rank[vertices[1]]) : rank[vertices[0]];
  }

  itemOf(variable: number): Item {
    const [a, b] = this.verticesOf(variable).map((v) => this.graph.labels.get(v));
    return b === undefined ? a : [a, b];
  }

  /** −1 if the graph lacks it. */
  variableOf(item: Item): number {
    return this.variableAt(labelsIn(item).map((label) => this.graph.labels.indexOf(label)));
  }

  /** In the labels' own order. */
  sorted(variables: ArrayLike<number>): number[] {
    const { original, rank } = this.ordering;
    if (this.kind !== "edges")
      return Array.from(Uint32Array.from(variables, (v) => original[v]).sort(), (v) => rank[v]);
    const edges = Array.from(variables, (edge) => ({ edge, ends: this.verticesOf(edge) }));
    return edges.sort((a, b) => a.ends[0] - b.ends[0] || a.ends[1] - b.ends[1]).map(({ edge }) => edge);
  }

  itemsOf(variables: ArrayLike<number>): Item[] {
    return this.sorted(variables).map((variable) => this.itemOf(variable));
  }
}
