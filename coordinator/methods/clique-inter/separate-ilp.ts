import { listCliques } from "../../../core/graph/cliques.js";
import { coreSize } from "../../../core/graph/ordered.js";
import { Searched, type SeparateByIlp } from "../../../proto/index.js";
import { checkShard, toSearched } from "../../../proto/shards.js";
import { required } from "../../../proto/validate.js";
import type { Assignment, Outcome } from "../../../runtime/assignment.js";
import { maximumCliqueByIlp } from "./clique-ilp.js";

/**
 * Separates a policy with HiGHS. The ILP cannot be split, so there is one shard. A policy that it passes becomes an
 * upper bound, which may not rest on floating point, so IMCQ then searches the shard too.
 */
export async function separateByIlp(request: SeparateByIlp, assignment: Assignment): Promise<Outcome<Searched>> {
  const { kernel } = assignment;
  const { level, policy, maxCliques } = request;
  const shard = required(request.shard, "shard");
  checkShard(shard, assignment.problem, level);
  // Any other shard is the rest of one that the ILP has passed.
  if (shard.first === 0 && shard.fixed.length === 0) {
    const size = coreSize(kernel.graph, level);
    const removed = new Set(policy);
    const left = Array.from({ length: size }, (_, v) => v).filter((v) => !removed.has(v));
    const clique = await maximumCliqueByIlp(kernel.graph, left, () => assignment.shouldStop());
    if (clique && clique.length > level) {
      return { cuts: listCliques([clique]), answer: new Searched({ next: size, clear: false, level }) };
    }
  }
  const point = kernel.scratch.setPolicy(policy);
  const found = kernel.search.sweep(point, { goal: "integer", level, shard, maxCliques, bare: true }, assignment);
  return { cuts: found.cliques, answer: toSearched(found) };
}
