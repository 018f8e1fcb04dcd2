import { listCliques } from "../../../core/graph/cliques.js";
import { coreSize } from "../../../core/graph/ordering.js";
import type { Kernel } from "../../../core/kernel/kernel.js";
import { type Separate, Separated } from "../../../proto/index.js";
import type { Outcome } from "../../../runtime/assignment.js";
import { separate } from "../../../separator-node/separate.js";
import { maximumCliqueByIlp } from "./clique-ilp.js";

/**
 * Separates a policy with HiGHS. The ILP cannot be split, so there is one shard. A policy that it
 * passes becomes an upper bound, which may not rest on floating point, so IMCQ then searches the shard too.
 */
export async function separateByIlp(kernel: Kernel, request: Separate): Promise<Outcome> {
  const { level, first, policy } = request;
  const size = coreSize(kernel.graph, level);
  // The rest of a shard that the ILP has passed.
  if (first > 0 || request.fixed.length > 0) return separate(kernel, request);
  const removed = new Set(policy);
  const left = Array.from({ length: size }, (_, v) => v).filter((v) => !removed.has(v));
  const clique = await maximumCliqueByIlp(kernel.graph, left, () => kernel.control.shouldStop());
  if (!clique || clique.length <= level) return separate(kernel, request);
  return { cuts: listCliques([clique]), separated: new Separated({ next: size, clear: false, level }) };
}
