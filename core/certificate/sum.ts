import { cliqueStarts, joinLists } from "../graph/cliques.js";
import { type Cut, isRank, type ProofPiece, SUM, step } from "./proof.js";

/** A whole tree that refutes a budget of `least` − 1. */
export interface RegionProof {
  readonly least: number;
  readonly proof: ProofPiece;
}

/** One piece that adds up the shares of disjoint regions. */
export function sumOf(shares: readonly RegionProof[]): ProofPiece {
  const steps = [step(SUM, { shares: shares.map(({ least }) => least) })];
  const cuts: Cut[] = [];
  let firstRow = 0;
  for (const { proof } of shares) {
    const firstCut = cuts.length;
    const shifted = (named: { rows: number[]; cuts: number[] }): typeof named => ({
      rows: named.rows.map((row) => firstRow + row),
      cuts: named.cuts.map((cut) => firstCut + cut),
    });
    for (const cut of proof.cuts ?? []) cuts.push(isRank(cut) ? cut : { ...cut, ...shifted(cut) });
    for (const node of proof.steps) steps.push(step(node.kind, { ...node, ...shifted(node) }));
    firstRow += cliqueStarts(proof.cliques).length;
  }
  return { subtree: 0, cliques: joinLists(shares.map(({ proof }) => proof.cliques)), cuts, steps };
}
