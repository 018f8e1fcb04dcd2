import { cliqueStarts, joinLists } from "../graph/cliques.js";
import { type ProofPiece, SUM, step } from "./proof.js";

/** A whole tree that refutes a budget of `least` − 1. */
export interface RegionProof {
  readonly least: number;
  readonly proof: ProofPiece;
}

/** One piece that adds up the shares of disjoint regions. */
export function sumOf(shares: readonly RegionProof[]): ProofPiece {
  const steps = [step(SUM, { shares: shares.map(({ least }) => least) })];
  let firstRow = 0;
  for (const { proof } of shares) {
    for (const node of proof.steps)
      steps.push(step(node.kind, { ...node, rows: node.rows.map((row) => firstRow + row) }));
    firstRow += cliqueStarts(proof.cliques).length;
  }
  return { subtree: 0, cliques: joinLists(shares.map(({ proof }) => proof.cliques)), steps };
}
