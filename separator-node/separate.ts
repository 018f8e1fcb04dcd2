import { profileOf } from "../core/parameters.js";
import { CliqueSeparator } from "../core/separators/cliques.js";
import type { FindLargest, Searched, SeparatePoint, SeparatePolicy, Shard } from "../proto/index.js";
import { checkShard, toSearched } from "../proto/shards.js";
import { rejectUnless, required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";

function shardOf(request: FindLargest, { kernel }: Assignment): Shard {
  const shard = required(request.shard, "shard");
  checkShard(shard, kernel.graph, request.level);
  return shard;
}

export function findLargest(request: FindLargest, task: Assignment): Outcome<Searched> {
  const splitFrom = task.parameters.confirmation.splitFromNodes;
  const { search, scratch } = task.kernel;
  const shard = shardOf(request, task);
  const found = search.largest(scratch.setPolicy([]), { level: request.level, shard, splitFrom }, task);
  return { cuts: found.cliques, answer: toSearched(found) };
}

/**
 * Cliques larger than the level that the policy leaves in this shard.
 * An empty list proves nothing unless `clear` is true, and then only for the anchors before `next`, less the `parts`.
 */
export function separatePolicy(request: SeparatePolicy, task: Assignment): Outcome<Searched> {
  const splitFrom = task.parameters.confirmation.splitFromNodes;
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
  const { level } = request;
  const shard = shardOf(request, task);
  rejectUnless(shard.fixed.length === 0, "a point is not separated inside an anchor's search");
  const point = task.kernel.scratch.set(required(request.point, "point"));
  const { tabuSteps, maxCliques } = profileOf(task, level).rootCliques;
  const effort = { tabuSteps, maxCliques: Math.min(maxCliques, request.maxCliques) };
  const found = new CliqueSeparator(task, { level }).search(point, { ...effort, shard }, task);
  return { cuts: found.cliques, answer: toSearched(found) };
}
