import {
  block,
  type CurvePoint,
  curve,
  type Graph,
  InputError,
  maximumClique,
  type Progress,
  readGraph,
  type SolveResult,
  solve,
  verify,
} from "clique-interdiction";

const graph: Graph = await readGraph("graph.csv", { format: "csv" });
const gaps: number[] = [];
const onProgress = (progress: Progress): void => {
  if (progress.type === "bounds") gaps.push((progress.upperBound ?? Infinity) - progress.lowerBound);
};
const result: SolveResult = await solve(graph, { budget: "1%", signal: new AbortController().signal, onProgress });

export const points: CurvePoint[] = (await curve("graph.csv", { budgets: [1, "2%"], plot: "curve.svg" })).points;
export const cost: number | null = (await block([["a", 1]], { target: 1, costs: { a: 2 } })).upperBound;
export const clique: string[] = (await maximumClique(graph)).clique;
export const valid: boolean = (await verify(graph, result)).valid;
export const error: Error = new InputError("");

// These would pass if the types had fallen back to `any`.
// @ts-expect-error A budget is required.
await solve(graph, {});
// @ts-expect-error Labels are text.
export const labels: number[] = result.policy;
// @ts-expect-error The graph's size is a number.
export const size: string = graph.vertices;
