import { cliqueStarts } from "../graph/cliques.js";
import { ExactBound } from "./bound.js";
import { Decisions } from "./decisions.js";
import type { ProofPiece, Question } from "./proof.js";

/** Shorter leaves cost nothing to write. */
const FEWEST_ROWS = 256;

/**
 * A checked leaf at the root, cut down to its first rows if those pass the budget alone. A bound that serves many
 * budgets can hold a clique for every vertex of the graph, of which one budget needs few.
 */
export function shortenLeaf(
  leaf: ProofPiece,
  { level, budget }: Question,
  costs: Float64Array,
  fewestRows = FEWEST_ROWS,
): ProofPiece {
  const { cliques } = leaf;
  const [node] = leaf.steps;
  const starts = cliqueStarts(cliques);
  // No row adds more than its excess, so fewer than these cannot pass.
  let needed = 0;
  for (let sum = 0; needed < node.rows.length && sum <= budget * node.denominator; needed++) {
    sum += node.multipliers[needed] * (cliques[starts[node.rows[needed]]] - level);
  }
  const bound = new ExactBound(new Decisions(costs));
  for (let count = Math.max(fewestRows, needed); 2 * count <= node.rows.length; count *= 2) {
    bound.begin(node.denominator);
    for (let i = 0; i < count; i++) {
      const at = starts[node.rows[i]];
      bound.add(cliques, at + 1, at + 1 + cliques[at], node.multipliers[i]);
    }
    bound.finish();
    if (bound.unsplitCost(level) <= budget) continue;
    const rows = node.rows.slice(0, count);
    const last = starts[rows.reduce((a, b) => Math.max(a, b))];
    const steps = [{ ...node, rows, multipliers: node.multipliers.slice(0, count) }];
    return { ...leaf, cliques: cliques.subarray(0, last + 1 + cliques[last]), steps };
  }
  return leaf;
}
