import type { Question } from "../../../core/certificate/proof.js";
import { eachClique, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { type Control, withoutPauses } from "../../../core/kernel/control.js";
import { lastClique } from "../../../core/kernel/search.js";
import { profileOf } from "../../../core/parameters.js";
import type { Workspace } from "../../../core/workspace.js";
import { Candidate, GreedyPolicies, type TryGreedy } from "../../../proto/index.js";
import { required } from "../../../proto/validate.js";
import type { Assignment, Outcome } from "../../../runtime/assignment.js";

/** Some of the largest cliques that a short search finds under a policy. */
function sampleLargest(workspace: Workspace, policy: number[], level: number, control: Control): Uint32Array[] {
  const { kernel, parameters } = workspace;
  const { depth, tabuSteps, cliques: maxCliques } = parameters.cliqueInter.sample;
  const point = kernel.scratch.setPolicy(policy);
  const quick = kernel.search.quickLargest(point, { level }, control);
  // The tabu search passes by a clique that was planted to hide from it, and the exact search soon meets that.
  const { cliques, level: size } = kernel.search.sweep(
    point,
    { goal: "largest", level: quick.size, nodesPerAnchor: parameters.localSearch.greedyNodes },
    control,
  );
  if (size <= level) return [];
  const below = Math.max(level, size - depth);
  const others =
    profileOf(workspace, below) === parameters.dense
      ? kernel.search.tabu(point, { level: below, steps: tabuSteps, maxCliques }, control)
      : NO_CLIQUES;
  return [lastClique(cliques.length > 0 ? cliques : quick.cliques), ...eachClique(others)];
}

/** Takes, again and again, the vertex that lies in the most large cliques for its cost. Degrees break ties. */
function breakLargest(workspace: Workspace, { level, budget }: Question, control: Control): number[] {
  const { graph, costs } = workspace.problem;
  const { kept, weight: step } = workspace.parameters.cliqueInter.sample;
  const policy: number[] = [];
  let sample: Uint32Array[] = [];
  for (let left = budget; left > 0 && !control.shouldStop(); ) {
    sample = [...sample, ...sampleLargest(workspace, policy, level, control)]
      .map((clique) => clique.filter((v) => !policy.includes(v)))
      .filter(({ length }) => length > level)
      .sort((a, b) => b.length - a.length)
      .slice(0, kept);
    const largest = sample[0]?.length;
    const shares = new Map<number, number>();
    for (const clique of sample) {
      const weight = step ** (clique.length - largest);
      for (const v of clique) if (costs[v] <= left) shares.set(v, (shares.get(v) ?? 0) + weight / costs[v]);
    }
    const [best] = [...shares].sort(([u, a], [v, b]) => b - a || graph.degrees[v] - graph.degrees[u]);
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
  if (budget <= task.parameters.cliqueInter.mostSearches * kernel.variables.meanCost)
    policies.push(breakLargest(task, { level, budget }, control));
  const candidates = policies.map((policy) => {
    const point = kernel.scratch.setPolicy(policy);
    return new Candidate({
      policy,
      level: kernel.search.quickLargest(point, { level }, control).size,
    });
  });
  return { answer: new GreedyPolicies({ candidates }) };
}
