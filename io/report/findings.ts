import type { Graph } from "../../core/graph/graph.js";
import type { BlockResult, CurvePoint, CurveResult, SolveResult } from "../results.js";

export type Answer = SolveResult | CurveResult | BlockResult;

/** What a report is made from. Vertices have the numbers of `graph`. */
export interface Findings<A extends Answer = Answer> {
  readonly result: A;
  readonly graph: Graph;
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

/** The policy that the drawing marks: for a curve, that of the largest budget. */
export function mainPolicy(result: Answer): readonly string[] {
  return "points" in result ? result.points[result.points.length - 1].policy : result.policy;
}

/** What a person calls the vertex. */
export function nameOf(graph: Graph, v: number): string {
  return graph.names?.get(v) || graph.labels.get(v);
}
