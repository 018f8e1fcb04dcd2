import { coreSize } from "../core/graph/ordering.js";
import type { Kernel } from "../core/kernel/kernel.js";
import { isDense, largestClique, type Sweep, sweep, tabuSearch } from "../core/kernel/search.js";
import { Separate, Separated } from "../proto/index.js";
import { checkShard, toShard } from "../proto/shards.js";
import { demand, required } from "../proto/validate.js";
import type { Outcome } from "../runtime/assignment.js";

/** A fractional point is cut off for speed, not for proof, so its search is short. */
const FRACTIONAL = { margin: 0.03, nodesPerRoot: 40, tabuSteps: 20_000, denseCliques: 200 };
/** About a tenth of a second. Smaller searches end sooner than their parts could be sent. */
const SPLIT_FROM_NODES = 100_000;

function outcomeOf({ cliques, next, parts, clear, level }: Omit<Sweep, "finished">): Outcome {
  return { cuts: cliques, separated: new Separated({ next, parts: parts.map(toShard), clear, level }) };
}

function separatePoint(kernel: Kernel, request: Separate): Outcome {
  const { level, maxCliques } = request;
  const { margin, nodesPerRoot, tabuSteps, denseCliques } = FRACTIONAL;
  kernel.setPoint(required(request.point, "point"));
  if (isDense(kernel.graph, level)) {
    const cliques = tabuSearch(kernel, { level, margin, steps: tabuSteps, maxCliques: denseCliques });
    if (cliques.length > 0)
      return outcomeOf({ cliques, next: coreSize(kernel.graph, level), parts: [], clear: false, level });
  }
  const found = sweep(kernel, { goal: "fractional", level, shard: request, maxCliques, margin, nodesPerRoot });
  return outcomeOf({ ...found, clear: false });
}

/**
 * Cliques larger than the level that the policy or point leaves in this shard.
 * An empty list proves nothing unless `clear` is true, and then only for the roots before `next`, less the `parts`.
 */
export function separate(kernel: Kernel, request: Separate, splitFrom = SPLIT_FROM_NODES): Outcome {
  const { goal, level, maxCliques } = request;
  checkShard(request, kernel.graph, level);
  if (goal === Separate.Goal.FRACTIONAL) {
    demand(request.fixed.length === 0, "a point is not separated inside a root");
    return separatePoint(kernel, request);
  }
  kernel.setPolicy(request.policy);
  if (goal === Separate.Goal.LARGEST) return outcomeOf(largestClique(kernel, level, { shard: request, splitFrom }));
  kernel.exports.setMaximal(!request.bare);
  const found = sweep(kernel, { goal: "integer", level, shard: request, maxCliques, splitFrom });
  kernel.exports.setMaximal(true);
  return outcomeOf(found);
}
