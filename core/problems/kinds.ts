import { inducedGraph } from "../graph/induce.js";
import type { OrderedGraph } from "../graph/ordered.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Parameters } from "../parameters.js";
import type { Definition, Problem } from "../problem.js";
import { EdgeFollower } from "./edge-follower.js";
import { EdgeProblem } from "./edge-problem.js";
import type { Follower } from "./follower.js";
import { VertexProblem } from "./vertex-problem.js";
import { WeightedFollower } from "./weighted-follower.js";
import { WeightedProblem } from "./weighted-problem.js";

export function variablesIn({ vertices, edges }: OrderedGraph, { kind }: Definition): number {
  return kind === "edges" ? edges : vertices;
}

export function problemOf(graph: OrderedGraph, { kind, weights }: Definition, costs: Float64Array): Problem {
  if (kind === "edges") return new EdgeProblem(graph, costs);
  return weights ? new WeightedProblem(graph, costs, weights) : new VertexProblem(graph, costs);
}

/** The kernel must hold the problem's graph and costs. */
export function followerOf(problem: Problem, kernel: Kernel, parameters: Parameters, seed: number): Follower {
  if (problem instanceof EdgeProblem) return new EdgeFollower(problem, kernel, parameters, seed);
  return problem instanceof WeightedProblem ? new WeightedFollower(problem, kernel, parameters) : kernel.search;
}

/** A problem whose variables are vertices, on the graph among some of them, which must ascend, and with other costs. */
export function problemAmong({ graph, weights }: Problem, vertices: readonly number[], costs: Float64Array): Problem {
  const part = inducedGraph(graph, vertices);
  return weights
    ? new WeightedProblem(
        part,
        costs,
        Float64Array.from(vertices, (v) => weights[v]),
      )
    : new VertexProblem(part, costs);
}
