import { blockedBy } from "../../core/certificate/disjoint.js";
import { type CliqueList, eachClique, NO_CLIQUES } from "../../core/graph/cliques.js";
import type { Run } from "../run.js";

/** No policy reaches a level below that of a clique of which nothing may be removed. This proves it of the best such part. */
export function applyProtectedClique(run: Run, cliques: CliqueList): void {
  const { problem } = run;
  const kept = Array.from(eachClique(cliques), (clique) => {
    const removable = [...problem.rowOf(clique, 0).variables].filter((v) => problem.costs[v] < Infinity);
    return problem.remainsOf(removable)(clique);
  });
  const best = kept.reduce((a, b) => (problem.levelOf(b) > problem.levelOf(a) ? b : a), NO_CLIQUES);
  if (best.length > 0) run.checkAndApplyLeaf(blockedBy(best, problem.totalCost), "clique search");
}
