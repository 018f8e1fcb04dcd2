import { DisjointCliques } from "../../core/certificate/disjoint.js";
import { type CliqueList, eachClique, NO_CLIQUES } from "../../core/graph/cliques.js";
import type { Run } from "../run.js";

/** No policy reaches a level below that of a clique whose vertices are all protected. This proves it of the largest. */
export function applyProtectedClique(run: Run, cliques: CliqueList): void {
  const { problem } = run;
  const kept = Array.from(eachClique(cliques), (clique) => clique.filter((v) => problem.costs[v] === Infinity));
  const largest = kept.reduce((a, b) => (b.length > a.length ? b : a), NO_CLIQUES);
  if (largest.length === 0) return;
  const disjoint = new DisjointCliques(problem);
  disjoint.add(largest);
  run.checkAndApplyLeaf(disjoint.piece(problem.levelOf(largest) - 1, problem.totalCost), "clique search");
}
