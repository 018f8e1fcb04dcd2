import type { Graph } from "../core/graph/graph.js";
import type { Ordering } from "../core/graph/ordering.js";
import type { BlockResult, CurvePoint, CurveResult, EvaluateResult, ExplainResult, SolveResult } from "./results.js";

export type Answer = SolveResult | ExplainResult | CurveResult | BlockResult | EvaluateResult;

/** What a report or an export is made from. Vertices have the numbers of `graph`. */
export interface Findings<A extends Answer = Answer> {
  readonly result: A;
  readonly graph: Graph;
  readonly ordering: Ordering;
  /** Over all of the run's resumptions, as the times in its history are. */
  readonly seconds: number;
  /** The cost of all the vertices, and of those that may be removed. */
  readonly wholeCost: number;
  readonly removableCost: number;
  /** Infinite for a protected vertex. */
  costOf(v: number): number;
  /** The cliques that the run met. One may come again, with its vertices in the same order. */
  cliques(): Iterable<Uint32Array>;
}

/** Costs are whole and positive, so any but 1 shows in their sum. */
export function hasCosts({ wholeCost, graph }: Findings): boolean {
  return wholeCost !== graph.vertices;
}

/** The graph's name without its folders, which are no business of whoever is sent the file. */
export function titleOf({ source }: Graph): string {
  return source.name.replace(/^.*[\\/](?=.)/s, "");
}

/** Two percentages can come to one budget. */
export function distinctPoints({ points }: CurveResult): CurvePoint[] {
  return points.filter((point, i) => point.budget !== points[i - 1]?.budget);
}

/** For a curve, that of the largest budget. */
export function mainPolicy(result: Answer): readonly string[] {
  return "points" in result ? result.points[result.points.length - 1].policy : result.policy;
}

export function degreeOf({ ordering }: Findings, v: number): number {
  return ordering.graph.degrees[ordering.rank[v]];
}
