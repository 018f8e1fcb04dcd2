import type { Kernel } from "./kernel.js";

/** See `Rule` in kernel/assembly/battery.ts. */
const RULES = { degree: 0, updatedDegree: 1, coreness: 2, colour: 3 };

/** Four greedy policies on the floor's core, within the budget: by degree, updated degree, coreness and colour class. */
export function greedyBattery(kernel: Kernel, budget: number, floor: number): number[][] {
  const size = kernel.load(floor);
  return Object.values(RULES).map((rule) => {
    kernel.exports.spendGreedily(rule, size, budget);
    return Array.from(kernel.list(kernel.exports.greedyPolicy.value));
  });
}
