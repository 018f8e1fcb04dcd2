import type { Outcome } from "../bus/assignment.js";
import { coreSize } from "../graph/ordering.js";
import type { Kernel } from "../kernel/kernel.js";
import { isDense, largestClique, type Sweep, sweep, tabuSearch } from "../kernel/search.js";
import { Separate, Separated } from "../proto/index.js";
import { required } from "../proto/validate.js";

/** A fractional point is cut off for speed, not for proof, so its search is short. */
const FRACTIONAL = { margin: 0.03, nodesPerRoot: 40, tabuSteps: 20_000, denseCliques: 200 };

function outcomeOf({ cliques, next, clear, level }: Omit<Sweep, "finished">): Outcome {
  return { cuts: cliques, separated: new Separated({ next, clear, level }) };
}

function separatePoint(kernel: Kernel, request: Separate): Outcome {
  const { level, maxCliques } = request;
  const { margin, nodesPerRoot, tabuSteps, denseCliques } = FRACTIONAL;
  kernel.setPoint(required(request.point, "point"));
  if (isDense(kernel.graph, level)) {
    const cliques = tabuSearch(kernel, { level, margin, steps: tabuSteps, maxCliques: denseCliques });
    if (cliques.length > 0) return outcomeOf({ cliques, next: coreSize(kernel.graph, level), clear: false, level });
  }
  const found = sweep(kernel, { goal: "fractional", level, shard: request, maxCliques, margin, nodesPerRoot });
  return outcomeOf({ ...found, clear: false });
}

/**
 * Cliques larger than the level that the policy or point leaves in this shard.
 * An empty list proves nothing unless `clear` is true, and then only for the roots before `next`.
 */
export function separate(kernel: Kernel, request: Separate): Outcome {
  if (request.goal === Separate.Goal.FRACTIONAL) return separatePoint(kernel, request);
  kernel.setPolicy(request.policy);
  if (request.goal === Separate.Goal.LARGEST) return outcomeOf(largestClique(kernel, request.level, request));
  const { level, maxCliques } = request;
  kernel.exports.setMaximal(!request.bare);
  const found = sweep(kernel, { goal: "integer", level, shard: request, maxCliques });
  kernel.exports.setMaximal(true);
  return outcomeOf(found);
}
