import { type Decisions, keeping, removal } from "../certificate/decisions.js";
import type { ProofPiece } from "../certificate/proof.js";
import type { PieceWriter } from "./piece-writer.js";

/** What a formulation brings to the tree search. */
export interface NodeSolver {
  /** Works on the node that the decisions describe. Returns the variable to branch on, or writes the node itself. */
  process(): number | undefined;
  /** Asked before each node but the first. Once it holds, the rest of the subtree is left open. */
  mustRest(): boolean;
}

/** The tree search of both methods: depth first, removal first. */
export function searchSubtree(
  subtree: number,
  path: readonly number[],
  decisions: Decisions,
  writer: PieceWriter,
  solver: NodeSolver,
): ProofPiece {
  const owed: { depth: number; variable: number }[] = [];
  decisions.moveTo(path);
  for (let resting = false; ; resting ||= solver.mustRest()) {
    const variable = resting ? void writer.open() : solver.process();
    if (variable !== undefined) {
      writer.branch(variable);
      owed.push({ depth: decisions.trail.length, variable });
      decisions.push(removal(variable));
      continue;
    }
    const sibling = owed.pop();
    if (!sibling) return writer.take(subtree);
    decisions.undoTo(sibling.depth);
    decisions.push(keeping(sibling.variable));
  }
}
