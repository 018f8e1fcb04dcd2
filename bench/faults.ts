import type { Graph } from "../app/index.js";
import { hasClique } from "./clique-check.js";
import type { Known } from "./expected.js";

/** The part of `solve --json` that is judged. */
interface Answer {
  readonly status: string;
  readonly graph: { readonly vertices: number; readonly edges: number };
  readonly cliqueNumber: number | null;
  readonly lowerBound: number;
  readonly upperBound: number;
  readonly policy: readonly string[];
}

export function policyFaults(
  graph: Graph,
  budget: number,
  { policy, upperBound }: Pick<Answer, "policy" | "upperBound">,
): string[] {
  const removed = new Set(policy.map((label) => graph.labels.indexOf(label)));
  if (removed.has(-1) || removed.size < policy.length)
    return ["the policy names a vertex twice, or one that the graph lacks"];
  if (policy.length > budget) return [`the policy removes ${policy.length} vertices`];
  return hasClique(graph, removed, upperBound + 1) ? [`the policy leaves a clique larger than ${upperBound}`] : [];
}

/** Where an answer contradicts itself or what is known of the instance. */
export function valueFaults(known: Known, answer: Answer): string[] {
  const { status, graph, cliqueNumber, lowerBound, upperBound } = answer;
  const { vertices = graph.vertices, edges = graph.edges, lower = 0, upper = upperBound } = known;
  return failing({
    [`read ${graph.vertices} vertices and ${graph.edges} edges`]: graph.vertices === vertices && graph.edges === edges,
    [`clique number ${cliqueNumber}, not ${known.cliqueNumber}`]:
      cliqueNumber === null || cliqueNumber === (known.cliqueNumber ?? cliqueNumber),
    [`lower bound above ${Math.min(upper, upperBound)}`]: lowerBound <= Math.min(upper, upperBound),
    [`upper bound below ${lower}`]: upperBound >= lower,
    "called optimal with bounds that differ": status !== "optimal" || lowerBound === upperBound,
  });
}

/** The complaints whose condition does not hold. */
export function failing(conditions: Record<string, boolean>): string[] {
  return Object.keys(conditions).filter((complaint) => !conditions[complaint]);
}
