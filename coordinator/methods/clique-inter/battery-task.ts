import type { Question } from "../../../core/certificate/proof.js";
import { degree } from "../../../core/graph/adjacency.js";
import { eachClique, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { type Control, type Kernel, withoutPauses } from "../../../core/kernel/kernel.js";
import { isDense, lastClique } from "../../../core/kernel/search.js";
import { Candidate, GreedyPolicies, type TryGreedy } from "../../../proto/index.js";
import { required } from "../../../proto/validate.js";
import type { Assignment, Outcome } from "../../../runtime/assignment.js";

const TABU_STEPS = 2000;
const MOST_SEARCHES = 100;
/** Cliques less than `depth` below the largest count, each size `weightStep` times as much as the next. */
const SAMPLE = { depth: 2, weightStep: 3, steps: 10_000, cliques: 200, nodes: 100, kept: 1000 };

/** Some of the largest cliques in sight under a policy. */
function sampleLargest(kernel: Kernel, policy: number[], level: number, control: Control): Uint32Array[] {
  const point = kernel.scratch.setPolicy(policy);
  const quick = kernel.search.quickLargest(point, { level, tabuSteps: TABU_STEPS }, control);
  // The tabu search passes by a clique that was planted to hide from it, and the exact search soon meets that.
  const { cliques, level: size } = kernel.search.sweep(
    point,
    { goal: "largest", level: quick.size, nodesPerAnchor: SAMPLE.nodes },
    control,
  );
  if (size <= level) return [];
  const below = Math.max(level, size - SAMPLE.depth);
  const others = isDense(kernel.graph, below)
    ? kernel.search.tabu(point, { level: below, steps: SAMPLE.steps, maxCliques: SAMPLE.cliques }, control)
    : NO_CLIQUES;
  return [lastClique(cliques.length > 0 ? cliques : quick.cliques), ...eachClique(others)];
}

/** Takes, again and again, the vertex that lies in the most large cliques for its cost. Degrees break ties. */
function breakLargest(kernel: Kernel, { level, budget }: Question, control: Control): number[] {
  const { graph, costs } = kernel;
  const policy: number[] = [];
  let sample: Uint32Array[] = [];
  for (let left = budget; left > 0 && !control.shouldStop(); ) {
    sample = [...sample, ...sampleLargest(kernel, policy, level, control)]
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
export function tryGreedy({ question }: TryGreedy, task: Assignment): Outcome<GreedyPolicies> {
  const { kernel } = task;
  const { level, budget } = required(question, "question");
  // A sweep that paused would look at its first anchors only.
  const control = withoutPauses(task);
  const policies = kernel.battery.policies(budget, level);
  // This rule searches once for each vertex that it takes, which is too often in a large network.
  if (budget <= MOST_SEARCHES * kernel.vertices.meanCost)
    policies.push(breakLargest(kernel, { level, budget }, control));
  const candidates = policies.map((policy) => {
    const point = kernel.scratch.setPolicy(policy);
    return new Candidate({
      policy,
      level: kernel.search.quickLargest(point, { level, tabuSteps: TABU_STEPS }, control).size,
    });
  });
  return { answer: new GreedyPolicies({ candidates }) };
}
