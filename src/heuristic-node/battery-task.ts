import type { Outcome } from "../bus/assignment.js";
import type { Question } from "../certificate/proof.js";
import type { Kernel } from "../kernel/kernel.js";
import { quickLargest } from "../kernel/search.js";
import { Candidate, Improved } from "../proto/index.js";
import { greedyBattery } from "./battery.js";

const TABU_STEPS = 2000;

/** The greedy policies on the level's core, each with the size of a clique that it leaves, or with the level. */
export function runBattery(kernel: Kernel, { level, budget }: Question): Outcome {
  const greedy = greedyBattery(kernel.graph, kernel.costs, budget, level).map((policy) => {
    kernel.setPolicy(policy);
    return new Candidate({ policy, level: quickLargest(kernel, level, TABU_STEPS).size });
  });
  return { improved: new Improved({ greedy }) };
}
