import { coreSize } from "../core/graph/ordering.js";
import { isDense } from "../core/kernel/search.js";
import { type FindLargest, Searched, type SeparatePoint, type SeparatePolicy, type Shard } from "../proto/index.js";
import { checkShard, toSearched } from "../proto/shards.js";
import { demand, required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

/** A fractional point is cut off for speed, not for proof, so its search is short. */
const FRACTIONAL = { margin: 0.03, nodesPerAnchor: 40, tabuSteps: 20_000, denseCliques: 200 };
/** About a tenth of a second. Smaller searches end sooner than their parts could be sent. */
const SPLIT_FROM_NODES = 100_000;

function shardOf(request: FindLargest, { kernel }: Assignment): Shard {
  const shard = required(request.shard, "shard");
  checkShard(shard, kernel.graph, request.level);
  return shard;
}

export function findLargest(request: FindLargest, task: Assignment, splitFrom = SPLIT_FROM_NODES): Outcome<Searched> {
  const { search, scratch } = task.kernel;
  const shard = shardOf(request, task);
  const found = search.largest(scratch.setPolicy([]), { level: request.level, shard, splitFrom }, task);
  return { cuts: found.cliques, answer: toSearched(found) };
}

/**
 * Cliques larger than the level that the policy leaves in this shard.
 * An empty list proves nothing unless `clear` is true, and then only for the anchors before `next`, less the `parts`.
 */
export function separatePolicy(
  request: SeparatePolicy,
  task: Assignment,
  splitFrom = SPLIT_FROM_NODES,
): Outcome<Searched> {
  const { kernel } = task;
  const { level, maxCliques } = request;
  const shard = shardOf(request, task);
  const point = kernel.scratch.setPolicy(request.policy);
  const found = kernel.search.sweep(
    point,
    { goal: "integer", level, shard, maxCliques, splitFrom, bare: !request.maximal },
    task,
  );
  return { cuts: found.cliques, answer: toSearched(found) };
}

export function separatePoint(request: SeparatePoint, task: Assignment): Outcome<Searched> {
  const { kernel } = task;
  const { level, maxCliques } = request;
  const { margin, nodesPerAnchor, tabuSteps, denseCliques } = FRACTIONAL;
  const shard = shardOf(request, task);
  demand(shard.fixed.length === 0, "a point is not separated inside an anchor's search");
  const point = kernel.scratch.set(required(request.point, "point"));
  if (isDense(kernel.graph, level)) {
    const cuts = kernel.search.tabu(point, { level, margin, steps: tabuSteps, maxCliques: denseCliques }, task);
    if (cuts.length > 0) return { cuts, answer: new Searched({ next: coreSize(kernel.graph, level), level }) };
  }
  const found = kernel.search.sweep(
    point,
    { goal: "fractional", level, shard, maxCliques, margin, nodesPerAnchor },
    task,
  );
  return { cuts: found.cliques, answer: toSearched({ ...found, clear: false }) };
}
