import { keeping, removal } from "../../../core/certificate/decisions.js";
import { PieceChecker } from "../../../core/certificate/piece-checker.js";
import type { OrderedGraph } from "../../../core/graph/ordered.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { levelCost, type PlainGraph } from "../../support/brute-force.js";

export const checkerOf = (graph: OrderedGraph, costs: Float64Array): PieceChecker =>
  new PieceChecker(new VertexProblem(graph, costs));

/** By brute force, the cost of the cheapest policy that agrees with the decisions and reaches the level. */
export function costUnder(graph: PlainGraph, costs: Float64Array, level: number, path: readonly number[]): number {
  const paid = costs.reduce((sum, cost, v) => sum + (path.includes(removal(v)) ? cost : 0), 0);
  const rest = costs.map((cost, v) => (path.includes(removal(v)) ? 0 : path.includes(keeping(v)) ? Infinity : cost));
  return paid + levelCost(graph, level, { costs: rest });
}
