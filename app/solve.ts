import { LowestLevel } from "../coordinator/goal.js";
import type { Edge, Item } from "../core/problems/terms.js";
import type { SolveResult } from "../io/results.js";
import { type Budget, parseBudget } from "./budget.js";
import type { GraphInput } from "./input.js";
import type { ProblemOptions } from "./options.js";
import type { OfEdges } from "./price-options.js";
import { methodFor } from "./session/method.js";
import { pointOf } from "./session/point.js";
import { withSession } from "./session/with-session.js";

export interface SolveOptions extends ProblemOptions {
  budget: Budget;
}

/**
 * Finds the vertices within the budget whose removal leaves the smallest maximum clique, and proves it.
 * Rejects with an `InputError` for bad input, and with a `ClusterError` if the cluster cannot be used.
 */
export function solve(graph: GraphInput, options: OfEdges<SolveOptions>): Promise<SolveResult<Edge>>;
export function solve(graph: GraphInput, options: SolveOptions): Promise<SolveResult>;
export async function solve(graph: GraphInput, options: SolveOptions): Promise<SolveResult<Item>> {
  const budgetOf = parseBudget(options?.budget);
  return withSession("solve", graph, options, async (session) => {
    const { run, instance } = session;
    const budget = budgetOf(instance.wholeCost);
    const goal = new LowestLevel(run.bounds, Math.min(budget, run.problem.totalCost));
    await session.begin([goal], `a budget of ${budget}`);
    const method = methodFor(session, goal);
    await session.follow(method);
    await session.finish();
    const point = pointOf(session, goal, budget);
    return session.result(point.status, point, method.firstBounds);
  });
}
