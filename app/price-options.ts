import type { Label } from "../io/builder.js";

export type Pair = readonly [Label, Label];

type Amounts = string | ReadonlyMap<Label, number> | Readonly<Record<string, number>>;

export interface PriceOptions {
  /** Removes edges in place of vertices. A policy is then a list of pairs. */
  edges?: boolean;
  /** A file of labels and weights, or the same as a map or an object. Other vertices weigh 1, and cliques go by weight. */
  vertexWeights?: Amounts;
  /** Likewise for costs, which are 1 where not given. With `edges`, a file or a list of both ends and the cost. */
  costs?: Amounts | Iterable<readonly [Label, Label, number]> | ReadonlyMap<Pair, number>;
  /** A file of the labels that may not be removed, or those labels. With `edges`, pairs of them. */
  protect?: string | Iterable<Label> | Iterable<Pair>;
}

/** Options that make the result's policies lists of edges. */
export type OfEdges<Options> = Options & { edges: true };
