import type { Question } from "../../../core/certificate/proof.js";
import { degree } from "../../../core/graph/adjacency.js";
import { eachClique, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { greedyBattery } from "../../../core/kernel/battery.js";
import { type Kernel, withoutPauses } from "../../../core/kernel/kernel.js";
import { isDense, lastClique, quickLargest, sweep, tabuSearch } from "../../../core/kernel/search.js";
import { Candidate, GreedyPolicies, type TryGreedy } from "../../../proto/index.js";
import { required } from "../../../proto/validate.js";
import type { Assignment, Outcome } from "../../../runtime/assignment.js";

const TABU_STEPS = 2000;
const MOST_SEARCHES = 100;
/** Cliques less than `depth` below the largest count, each size `weightStep` times as much as the next. */
const SAMPLE = { depth: 2, weightStep: 3, steps: 10_000, cliques: 200, nodes: 100, kept: 1000 };

/** Some of the largest cliques in sight under the kernel's policy. */
function sampleLargest(kernel: Kernel, level: number): Uint32Array[] {
  const quick = quickLargest(kernel, level, TABU_STEPS);
  // The tabu search passes by a clique that was planted to hide from it, and the exact search soon meets that.
  const { cliques, level: size } = sweep(kernel, { goal: "largest", level: quick.size, nodesPerRoot: SAMPLE.nodes });
  if (size <= level) return [];
  const below = Math.max(level, size - SAMPLE.depth);
  const others = isDense(kernel.graph, below)
    ? tabuSearch(kernel, { level: below, steps: SAMPLE.steps, maxCliques: SAMPLE.cliques })
    : NO_CLIQUES;
  return [lastClique(cliques.length > 0 ? cliques : quick.cliques), ...eachClique(others)];
}

/** Takes, again and again, the vertex that lies in the most large cliques for its cost. Degrees break ties. */
function breakLargest(kernel: Kernel, { level, budget }: Question): number[] {
  const { graph, costs } = kernel;
  const policy: number[] = [];
  let sample: Uint32Array[] = [];
  for (let left = budget; left > 0 && !kernel.control.shouldStop(); ) {
    kernel.setPolicy(policy);
    sample = [...sample, ...sampleLargest(kernel, level)]
      .map((clique) => clique.filter((v) => !policy.includes(v)))
      .filter(({ length }) => length > level)
      .sort((a, b) => b.length - a.length)
      .slice(0, SAMPLE.kept);
    const largest = sample[0]?.length;
    const shares = new Map<number, number>();
    for (const clique of sample) {
      const weight = SAMPLE.weightStep ** (clique.length - largest);
      for (const v of clique) if (costs[v] <= left) shares.set(v, (shares.get(v) ?? 0) + weight / costs[v]);
    }
    const [best] = [...shares].sort(([u, a], [v, b]) => b - a || degree(graph, v) - degree(graph, u));
    if (!best) break;
    policy.push(best[0]);
    left -= costs[best[0]];
  }
  return policy;
}

/** The greedy policies on the level's core, each with the size of a clique that it leaves, or with the level. */
export function tryGreedy({ question }: TryGreedy, { kernel }: Assignment): Outcome<GreedyPolicies> {
  const { level, budget } = required(question, "question");
  // A sweep that paused would look at its first roots only.
  kernel.control = withoutPauses(kernel.control);
  const policies = greedyBattery(kernel, budget, level);
  // This rule searches once for each vertex that it takes, which is too often in a large network.
  if (budget <= MOST_SEARCHES * kernel.meanCost()) policies.push(breakLargest(kernel, { level, budget }));
  const candidates = policies.map((policy) => {
    kernel.setPolicy(policy);
    return new Candidate({ policy, level: quickLargest(kernel, level, TABU_STEPS).size });
  });
  return { answer: new GreedyPolicies({ candidates }) };
}
