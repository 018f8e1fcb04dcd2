import type { Control } from "../core/kernel/control.js";
import type { Point } from "../core/kernel/point.js";
import type { Sweep, SweepRequest } from "../core/kernel/search.js";
import { profileOf } from "../core/parameters.js";
import type { Follower } from "../core/problems/follower.js";
import { CliqueSeparator } from "../core/separators/cliques.js";
import type { FindLargest, Searched, SeparatePoint, SeparatePolicy, Shard } from "../proto/index.js";
import { checkShard, toSearched } from "../proto/shards.js";
import { rejectUnless, required } from "../proto/validate.js";
import type { Assignment, Outcome } from "../runtime/assignment.js";
import { searchZones, type ZoneQuest } from "./zones/search.js";

type Scope = Pick<SweepRequest, "level" | "shard" | "splitFrom" | "oneLevel">;

function shardOf(request: Pick<FindLargest, "level" | "shard">, { problem }: Assignment): Shard {
  const shard = required(request.shard, "shard");
  checkShard(shard, problem, request.level);
  return shard;
}

/** Zones are searched each in a kernel of its own, and anchors in that of the whole graph. */
function searchShard(
  request: FindLargest,
  task: Assignment,
  search: (point: Point, follower: Follower, scope: Scope, control: Control) => Sweep,
): Outcome<Searched> {
  const { level, policy } = request;
  const shard = shardOf(request, task);
  const splitFrom = task.parameters.confirmation.splitFromNodes;
  const inWindow: ZoneQuest["search"] = (kernel, level, control) =>
    search(kernel.scratch, kernel.search, { level, oneLevel: true }, control);
  const found = shard.ofZones
    ? searchZones({ shard, level, policy, search: inWindow }, task)
    : search(task.kernel.scratch.setPolicy(policy), task.follower, { level, shard, splitFrom }, task);
  return { cuts: found.cliques, answer: toSearched(found) };
}

export function findLargest(request: FindLargest, task: Assignment): Outcome<Searched> {
  return searchShard(request, task, (point, search, scope, control) => search.largest(point, scope, control));
}

/**
 * Cliques larger than the level that the policy leaves in this shard.
 * An empty list proves nothing unless `clear` is true, and then only for the anchors before `next`, less the `parts`.
 */
export function separatePolicy(request: SeparatePolicy, task: Assignment): Outcome<Searched> {
  const wanted = { goal: "integer", maxCliques: request.maxCliques, bare: !request.maximal } as const;
  return searchShard(request, task, (point, search, scope, control) =>
    search.sweep(point, { ...wanted, ...scope }, control),
  );
}

export function separatePoint(request: SeparatePoint, task: Assignment): Outcome<Searched> {
  const { level } = request;
  const shard = shardOf(request, task);
  rejectUnless(shard.fixed.length === 0 && !shard.ofZones, "a point is separated by whole anchors only");
  const point = task.kernel.scratch.set(required(request.point, "point"));
  const { tabuSteps, maxCliques } = profileOf(task, level).rootCliques;
  const effort = { tabuSteps, maxCliques: Math.min(maxCliques, request.maxCliques) };
  const found = new CliqueSeparator(task, { level }).search(point, { ...effort, shard }, task);
  return { cuts: found.cliques, answer: toSearched(found) };
}
