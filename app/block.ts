import { isSolved, LowestCost } from "../coordinator/goal.js";
import { Feasibility } from "../coordinator/steps/feasibility.js";
import { InputError } from "../core/errors.js";
import { eachClique } from "../core/graph/cliques.js";
import type { Edge, Item } from "../core/problems/terms.js";
import type { BlockResult } from "../io/results.js";
import type { GraphInput } from "./input.js";
import { type ProblemOptions, requireWhole } from "./options.js";
import type { OfEdges } from "./price-options.js";
import { methodFor } from "./session/method.js";
import { withSession } from "./session/with-session.js";

export interface BlockOptions extends ProblemOptions {
  /** The largest clique that may be left. */
  target: number;
}

/** Finds the cheapest removal that leaves no clique larger than the target, and proves it. */
export function block(graph: GraphInput, options: OfEdges<BlockOptions>): Promise<BlockResult<Edge>>;
export function block(graph: GraphInput, options: BlockOptions): Promise<BlockResult>;
export async function block(graph: GraphInput, options: BlockOptions): Promise<BlockResult<Item>> {
  requireWhole("--target", options?.target, 0, Number.MAX_SAFE_INTEGER);
  if (options.method === "paper") {
    throw new InputError("The published method works within a budget, so block cannot use it. Leave out --method.");
  }
  const { target } = options;
  return withSession("block", graph, options, async (session): Promise<BlockResult<Item>> => {
    const { run, instance } = session;
    const goal = new LowestCost(
      run.bounds,
      Math.min(target, Math.max(run.problem.graph.vertices, run.problem.ceiling)),
      run.problem.totalCost,
    );
    await session.begin([goal], `blocking down to ${target}`);
    await session.follow(new Feasibility(run, goal));
    const method = methodFor(session, goal);
    await session.follow(method);
    await session.finish();

    const { incumbent, proof } = goal;
    if (!incumbent && proof?.leaf && proof.budget >= goal.budget) {
      const [offending] = eachClique(proof.leaf.cliques);
      const answer = { target, lowerBound: null, upperBound: null, policy: [], clique: instance.labelsOf(offending) };
      return session.result("infeasible", answer, method.firstBounds);
    }
    const bounds = { lowerBound: goal.lower, upperBound: incumbent?.cost ?? null };
    const answer = { target, ...bounds, policy: instance.itemsOf(incumbent?.policy ?? []) };
    return session.result(session.deadline.status(isSolved(goal)), answer, method.firstBounds);
  });
}
