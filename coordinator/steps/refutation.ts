import { type CliqueList, eachClique, NO_CLIQUES } from "../../core/graph/cliques.js";
import type { Searched } from "../../proto/index.js";
import { rejectUnless } from "../../proto/validate.js";
import type { Run } from "../run.js";

/**
 * The largest clique above the level that a shard's report shows the policy to leave, or undefined if the anchors
 * that it searched are clear. Throws a `RejectedMessage` if the report shows neither.
 */
export function refutation(
  run: Run,
  policy: readonly number[],
  level: number,
  searched: Searched,
  cuts: CliqueList,
): Uint32Array | undefined {
  if (cuts.length === 0) {
    rejectUnless(searched.clear && searched.level === level, "the shard is not clear, yet no clique came with it");
    return undefined;
  }
  rejectUnless(run.pieces.cliques.firstFault(cuts) < 0, "a cut is not a clique");
  const { problem } = run;
  const remains = problem.remainsOf(policy);
  let largest = NO_CLIQUES;
  for (const clique of eachClique(cuts)) {
    const left = remains(clique);
    if (problem.levelOf(left) > problem.levelOf(largest)) largest = left;
  }
  rejectUnless(problem.levelOf(largest) > level, "the cliques do not refute the candidate");
  return largest;
}
