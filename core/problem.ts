import type { CliqueList } from "./graph/cliques.js";
import type { OrderedGraph } from "./graph/ordered.js";
import type { RowTable } from "./kernel/row-pool.js";
import type { Row, Rows } from "./rows/row.js";

/**
 * What may be removed from a graph, and what that does to its cliques. A policy is a list of variables, which are
 * numbered from 0. The pools, the LPs, the tree and the exact bound know nothing else about them.
 */
export interface Problem {
  readonly graph: OrderedGraph;
  /** One for each variable: a whole number, or infinite if it is protected. */
  readonly costs: Float64Array;
  /** Of all the variables that may go. */
  readonly totalCost: number;
  /** A level that no clique of the graph exceeds. */
  readonly ceiling: number;

  costOf(policy: readonly number[]): number;
  /** The lowest level that the clique does not exceed. */
  levelOf(clique: Uint32Array): number;
  /** What it takes to bring the clique down to the level. Its demand is 0 or less if the clique is not above that. */
  rowOf(clique: Uint32Array, level: number): Row;
  /** The same for many cliques. */
  rowsOf(cliques: CliqueList, level: number): Rows;
  /** What such rows demand at another level. */
  demandsAt(rows: RowTable, level: number): Int32Array;
  /** The clique whose row has these variables. */
  cliqueOf(variables: Uint32Array): Uint32Array;
  /** The variables that are not protected and may lie in a clique above the level. */
  removableAt(level: number): number[];
  /** Whether it takes no search to see that removing all of those reaches the level. */
  isPlainlyFeasible(level: number): boolean;
  /** Gives, for a clique of the graph, the clique of the highest level within it that the policy leaves. */
  remainsOf(policy: readonly number[]): (clique: Uint32Array) => Uint32Array;
  /** The same problem on the graph among some vertices, which must ascend, and are then numbered from 0. */
  among(vertices: readonly number[]): Problem;
}
