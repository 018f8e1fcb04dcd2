import { expect } from "vitest";
import { policyFaults } from "../../../bench/faults.js";
import type { Graph } from "../../../core/graph/graph.js";

interface Bounds {
  readonly status: string;
  readonly budget: number;
  readonly lowerBound: number;
  readonly upperBound: number;
  readonly policy: readonly string[];
}

/** The policy keeps the budget and the upper bound, and the bounds meet if the status says so. */
export function expectSound(graph: Graph, result: Bounds): void {
  expect(policyFaults(graph, result.budget, result)).toEqual([]);
  expect(result.lowerBound).toBeLessThanOrEqual(result.upperBound);
  if (result.status === "optimal") expect(result.lowerBound).toBe(result.upperBound);
}

export function expectOptimal(graph: Graph, result: Bounds, optimum: number): void {
  expect(result).toMatchObject({ status: "optimal", lowerBound: optimum, upperBound: optimum });
  expectSound(graph, result);
}
