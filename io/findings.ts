import type { Graph } from "../core/graph/graph.js";
import type { Ordering } from "../core/graph/ordering.js";
import type { Problem } from "../core/problem.js";
import type { Naming } from "../core/problems/naming.js";
import { type Item, keyOf } from "../core/problems/terms.js";
import type { BlockResult, CurvePoint, CurveResult, EvaluateResult, ExplainResult, SolveResult } from "./results.js";

export type Answer =
  SolveResult<Item> | ExplainResult<Item> | CurveResult<Item> | BlockResult<Item> | EvaluateResult<Item>;

/** What a report or an export is made from. */
export interface Findings<A extends Answer = Answer> {
  readonly result: A;
  readonly graph: Graph;
  readonly ordering: Ordering;
  /** Over all of the run's resumptions, as the times in its history are. */
  readonly seconds: number;
  /** These two go by the solver's variables. */
  readonly problem: Problem;
  readonly naming: Naming;
  /** The cost of all the variables, the protected ones too. */
  readonly wholeCost: number;
  /** The cliques that the run met, by the solver's numbers. One may come again. */
  cliques(): Iterable<Uint32Array>;
}

/** Costs are whole and positive, so any but 1 shows in their sum. */
export function hasCosts({ wholeCost, problem }: Findings): boolean {
  return wholeCost !== problem.costs.length;
}

/** The graph's name without its folders, which are no business of whoever is sent the file. */
export function titleOf({ source }: Graph): string {
  return source.name.replace(/^.*[\\/](?=.)/s, "");
}

/** Two percentages can come to one budget. */
export function distinctPoints({ points }: CurveResult<Item>): CurvePoint<Item>[] {
  return points.filter((point, i) => point.budget !== points[i - 1]?.budget);
}

/** For a curve, that of the largest budget. */
export function mainPolicy(result: Answer): readonly Item[] {
  return "points" in result ? result.points[result.points.length - 1].policy : result.policy;
}

/** What one policy removes in place of what the other does. */
export function changesIn(policy: readonly Item[], before: readonly Item[]): [added: Item[], dropped: Item[]] {
  const [own, theirs] = [policy, before].map((items) => new Set(items.map(keyOf)));
  return [policy.filter((item) => !theirs.has(keyOf(item))), before.filter((item) => !own.has(keyOf(item)))];
}
