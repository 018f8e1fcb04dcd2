import type { Outcome } from "../bus/assignment.js";
import type { Question } from "../certificate/proof.js";
import { degree } from "../graph/adjacency.js";
import type { Kernel } from "../kernel/kernel.js";
import { lastClique, quickLargest } from "../kernel/search.js";
import { Candidate, Improved } from "../proto/index.js";
import { greedyBattery } from "./battery.js";

const TABU_STEPS = 2000;
const MOST_SEARCHES = 100;

/** Takes from the largest clique in sight, again and again, the vertex of the highest degree for its cost. */
function breakLargest(kernel: Kernel, { level, budget }: Question): number[] {
  const { graph, costs } = kernel;
  const worth = (v: number): number => degree(graph, v) / costs[v];
  const policy: number[] = [];
  for (let left = budget; left > 0 && !kernel.control.shouldStop(); ) {
    kernel.setPolicy(policy);
    const clique = lastClique(quickLargest(kernel, level, TABU_STEPS).cliques);
    const [v] = [...clique].filter((u) => costs[u] <= left && !policy.includes(u)).sort((a, b) => worth(b) - worth(a));
    if (v === undefined) break;
    policy.push(v);
    left -= costs[v];
  }
  return policy;
}

/** The greedy policies on the level's core, each with the size of a clique that it leaves, or with the level. */
export function runBattery(kernel: Kernel, { level, budget }: Question): Outcome {
  const policies = greedyBattery(kernel.graph, kernel.costs, budget, level);
  // This rule searches once for each vertex that it takes, which is too often in a large network.
  if (budget <= MOST_SEARCHES * kernel.meanCost()) policies.push(breakLargest(kernel, { level, budget }));
  const greedy = policies.map((policy) => {
    kernel.setPolicy(policy);
    return new Candidate({ policy, level: quickLargest(kernel, level, TABU_STEPS).size });
  });
  return { improved: new Improved({ greedy }) };
}
