import type { CliqueList } from "./graph/cliques.js";
import type { OrderedGraph } from "./graph/ordered.js";
import type { RowTable } from "./kernel/row-pool.js";
import type { Row, Rows } from "./rows/row.js";

/** Which of the problems it is. With `weights` vertices go, and a clique's level is its weight in place of its size. */
export interface Definition {
  readonly kind: "vertices" | "edges" | "weights";
  /** Only with `weights`: a positive whole number for each vertex. */
  readonly weights?: Float64Array;
}

/**
 * What may be removed from a graph, and what that does to its cliques. A policy is a list of variables, which are
 * numbered from 0. The pools, the LPs, the tree and the exact bound know nothing else about them.
 */
export interface Problem extends Definition {
  readonly graph: OrderedGraph;
  /** One for each variable: a whole number, or infinite if it is protected. */
  readonly costs: Float64Array;
  /** Of all the variables that may go. */
  readonly totalCost: number;
  /** Their mean, or 1 if there are none. */
  readonly meanCost: number;
  /** A level that no clique of the graph exceeds. */
  readonly ceiling: number;
  /** How many rows a clique gives at each level. They are its forms, from 0. */
  readonly forms: number;

  costOf(policy: readonly number[]): number;
  /** The lowest level that the clique does not exceed. */
  levelOf(clique: Uint32Array): number;
  /** A clique above the level has more vertices than this. */
  sizeAt(level: number): number;
  /** What it takes to bring the clique down to the level. Its demand is 0 or less if the clique is not above that. */
  rowOf(clique: Uint32Array, level: number, form?: number): Row;
  /** The same for many cliques. */
  rowsOf(cliques: CliqueList, level: number): Rows;
  /**
   * What rows of these lengths demand at a level. It is absent if their coefficients change with the level too. Levels are
   * then many, and a proof for one level need not be one for the level below.
   */
  demandsAt?(rows: Pick<RowTable, "bounds">, level: number): Int32Array;
  /** The clique whose row has these variables. */
  cliqueOf(variables: Uint32Array): Uint32Array;
  /** The variables that are not protected and may lie in a clique above the level. */
  removableAt(level: number): number[];
  /** Whether it takes no search to see that removing all of those reaches the level. */
  isPlainlyFeasible(level: number): boolean;
  /** Gives, for a clique of the graph, a clique within it that the policy leaves: itself, if that is untouched. */
  remainsOf(policy: readonly number[]): (clique: Uint32Array) => Uint32Array;
}

export function hasManyLevels(problem: Problem): boolean {
  return problem.demandsAt === undefined;
}
