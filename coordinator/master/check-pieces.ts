import { PieceChecker } from "../../core/certificate/piece-checker.js";
import { SUM } from "../../core/certificate/proof.js";
import { ProofError } from "../../core/errors.js";
import { joinLists } from "../../core/graph/cliques.js";
import { shapeOf } from "../../core/tree/shape.js";
import type { Workspace } from "../../core/workspace.js";
import { CheckedPiece, type CheckPieces, PiecesChecked, RejectedMessage, Subtree } from "../../proto/index.js";
import { decodePiece } from "../../proto/pieces.js";
import { rejectUnless, required } from "../../proto/validate.js";
import type { Outcome } from "../../runtime/assignment.js";

/** Checks the tree's pieces exactly. On the coordinator's own thread, that would keep up with a few dozen workers only. */
export class Checker {
  private readonly checker: PieceChecker;

  constructor({ problem }: Workspace) {
    this.checker = new PieceChecker(problem);
  }

  check({ question, subtrees, pieces: encoded, secret }: CheckPieces): Outcome<PiecesChecked> {
    try {
      const pieces = encoded.map(decodePiece);
      const checked = pieces.map((piece, i) => {
        rejectUnless(piece.subtree === subtrees[i]?.id, "a piece belongs to another subtree");
        rejectUnless(piece.steps[0]?.kind !== SUM, "a subtree's piece is a sum");
        const opened = this.checker.check(piece, subtrees[i].decisions, required(question, "question"));
        const nodes = piece.steps.length - opened.length;
        const shape = shapeOf(piece.steps);
        const open = opened.map((decisions, place) => new Subtree({ decisions, turns: shape.opened[place] }));
        return new CheckedPiece({ nodes, opened: open, lean: shape.lean });
      });
      // The cuts that closed one worker's nodes spare the others from searching for them.
      return {
        answer: new PiecesChecked({ secret, pieces: checked }),
        cuts: joinLists(pieces.map(({ cliques }) => cliques)),
      };
    } catch (error) {
      if (!(error instanceof ProofError || error instanceof RejectedMessage)) throw error;
      return { answer: new PiecesChecked({ secret, fault: error.message }) };
    }
  }
}
