import { cliqueStarts } from "../graph/cliques.js";
import type { Problem } from "../problem.js";
import { ExactBound } from "./bound.js";
import { rowAmong } from "./clique-rows.js";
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
  problem: Problem,
  fewestRows = FEWEST_ROWS,
): ProofPiece {
  const { cliques } = leaf;
  const [node] = leaf.steps;
  const { multipliers, denominator } = node;
  const starts = cliqueStarts(cliques);
  const rowAt = rowAmong(problem, cliques, starts, level);
  // No row adds more than its demand, so fewer than these cannot pass.
  let needed = 0;
  for (let sum = 0; needed < node.rows.length && sum <= budget * denominator; needed++) {
    sum += multipliers[needed] * rowAt(node.rows[needed]).demand;
  }
  const bound = new ExactBound(new Decisions(problem.costs));
  for (let count = Math.max(fewestRows, needed); 2 * count <= node.rows.length; count *= 2) {
    const first = { rows: node.rows.slice(0, count), multipliers: multipliers.slice(0, count), denominator };
    if (bound.evaluate({ ...first, rows: first.rows.map(rowAt) }).unsplitCost() <= budget) continue;
    const last = starts[Math.floor(first.rows.reduce((a, b) => Math.max(a, b)) / problem.forms)];
    const steps = [{ ...node, ...first, cuts: [] }];
    return { subtree: 0, cliques: cliques.subarray(0, last + 1 + cliques[last]), steps };
  }
  return leaf;
}
