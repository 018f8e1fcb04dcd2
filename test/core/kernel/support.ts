import { expect } from "vitest";
import type { Adjacency } from "../../../core/graph/adjacency.js";
import { type CliqueList, eachClique, listCliques } from "../../../core/graph/cliques.js";
import type { OrderedGraph } from "../../../core/graph/ordered.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { inputOf } from "../../../core/graph/unordering.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import type { Kernel } from "../../../core/kernel/kernel.js";
import type { SweepRequest, TabuRequest } from "../../../core/kernel/search.js";
import { CountingMeter } from "../../../core/meter.js";
import { PARAMETERS, type Parameters } from "../../../core/parameters.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { LevelPool } from "../../../core/rows/level-pool.js";
import { atOnce } from "../../../core/stages.js";
import { workspaceFor } from "../../../core/workspace.js";
import { isMaximalClique, maximalCliques } from "../../support/brute-force.js";
import { range } from "../../support/graphs.js";

export const ordered = (graph: Adjacency): OrderedGraph => orderGraph(graph).graph;

/** The same numbering, with each edge at both ends. */
export function bothEndsOf(graph: OrderedGraph): Adjacency {
  const same = Uint32Array.from(range(graph.vertices));
  return atOnce(inputOf({ graph, original: same, rank: same }));
}

export const unitCosts = (graph: Adjacency): Float64Array => new Float64Array(graph.vertices).fill(1);

/** Costs from 1 to `highest`, and about one vertex in eight protected. */
export function randomCosts(graph: Adjacency, random: () => number, highest = 5): Float64Array {
  return unitCosts(graph).map(() => (random() < 0.125 ? Infinity : 1 + Math.floor(random() * highest)));
}

export const workspaceOf = (graph: OrderedGraph, costs = unitCosts(graph), seed = 1, parameters = PARAMETERS) =>
  workspaceFor(new VertexProblem(graph, costs), parameters, new CountingMeter(), seed);

export const kernelOf = (graph: OrderedGraph, costs = unitCosts(graph), seed = 1): Kernel =>
  workspaceOf(graph, costs, seed).kernel;

/** The default parameters, with some of one group changed. */
export const tuned = <Group extends keyof Parameters>(group: Group, changes: Partial<Parameters[Group]>) => ({
  ...PARAMETERS,
  [group]: { ...PARAMETERS[group], ...changes },
});

// The kernel's own search, at its scratch point.

export const sweep = (kernel: Kernel, request: SweepRequest, control = UNINTERRUPTED) =>
  kernel.search.sweep(kernel.scratch, request, control);

export const tabuSearch = (kernel: Kernel, request: TabuRequest) =>
  kernel.search.tabu(kernel.scratch, request, UNINTERRUPTED);

export const quickLargest = (kernel: Kernel, level: number, tabuSteps: number) =>
  kernel.search.quickLargest(kernel.scratch, { level, tabuSteps }, UNINTERRUPTED);

export function poolOf(kernel: Kernel, cliques: number[][], level = 0): LevelPool {
  const pool = new LevelPool({
    kernel,
    parameters: PARAMETERS,
    problem: new VertexProblem(kernel.graph, kernel.costs),
  });
  pool.setLevel(level);
  pool.addCliques(listCliques(cliques));
  return pool;
}

export const cliquesIn = (list: CliqueList): number[][] => Array.from(eachClique(list), (clique) => [...clique]);

export const someVertices = (graph: Adjacency, share: number, random: () => number): number[] =>
  range(graph.vertices).filter(() => random() < share);

export const countLeft = (clique: number[], policy: number[]): number =>
  clique.filter((v) => !policy.includes(v)).length;

export const costOf = (policy: number[], costs: Float64Array): number => policy.reduce((sum, v) => sum + costs[v], 0);

export const cliquesAbove = (graph: Adjacency, level: number): number[][] =>
  maximalCliques(graph).filter((clique) => clique.length > level);

/** Quarters and eighths, which single precision holds exactly. Returns the point and what it leaves of a clique. */
export function randomPoint(graph: Adjacency, random: () => number) {
  const values = range(graph.vertices).map(() => (random() < 0.4 ? 0 : Math.floor(random() * 9) / 8));
  const weigh = (clique: number[]) => clique.reduce((sum, v) => sum + 1 - values[v], 0);
  return { point: { variables: range(graph.vertices), values }, weigh };
}

export function expectCuts(graph: Adjacency, list: CliqueList): number[][] {
  const cliques = cliquesIn(list);
  for (const clique of cliques) {
    expect(clique).toEqual(clique.toSorted((a, b) => a - b));
    expect(isMaximalClique(graph, clique), `${clique} is a maximal clique`).toBe(true);
  }
  return cliques;
}
