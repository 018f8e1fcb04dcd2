import type { Graph } from "../core/graph/graph.js";
import { hasClique } from "./clique-check.js";
import type { Instance } from "./expected.js";

/** The part of `solve --json` that is judged. */
export interface Answer {
  readonly status: string;
  readonly graph: { readonly vertices: number; readonly edges: number };
  readonly cliqueNumber: number | null;
  readonly lowerBound: number;
  readonly upperBound: number;
  readonly policy: readonly string[];
  readonly stats: {
    readonly workers: readonly { readonly role: string; readonly tasks: number; readonly seconds: number }[];
  };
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
export function valueFaults(instance: Omit<Instance, "name" | "file" | "path">, answer: Answer): string[] {
  const { status, graph, cliqueNumber, lowerBound, upperBound } = answer;
  return failing({
    [`read ${graph.vertices} vertices and ${graph.edges} edges`]:
      graph.vertices === instance.vertices && graph.edges === instance.edges,
    [`clique number ${cliqueNumber}, not ${instance.cliqueNumber}`]:
      cliqueNumber === null || cliqueNumber === instance.cliqueNumber,
    [`lower bound above ${Math.min(instance.upper, upperBound)}`]: lowerBound <= Math.min(instance.upper, upperBound),
    [`upper bound below ${instance.lower}`]: upperBound >= instance.lower,
    "called optimal with bounds that differ": status !== "optimal" || lowerBound === upperBound,
  });
}

/** The complaints whose condition does not hold. */
export function failing(conditions: Record<string, boolean>): string[] {
  return Object.keys(conditions).filter((complaint) => !conditions[complaint]);
}
