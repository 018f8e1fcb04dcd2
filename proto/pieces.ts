import type { ProofPiece } from "../core/certificate/proof.js";
import { encode, Piece, RejectedMessage, toBytes, toWords } from "./index.js";

export function toPiece({ subtree, cliques, steps }: ProofPiece): Piece {
  return new Piece({ subtree, cliques: toBytes(cliques), steps: [...steps] });
}

export function fromPiece({ subtree, cliques, steps }: Piece): ProofPiece {
  return { subtree, cliques: toWords(cliques), steps };
}

export function encodePiece(piece: ProofPiece): Uint8Array {
  return encode(Piece, toPiece(piece));
}

/** Throws a `RejectedMessage`. */
export function decodePiece(bytes: Uint8Array): ProofPiece {
  try {
    return fromPiece(Piece.decode(bytes));
  } catch {
    throw new RejectedMessage("a piece is malformed");
  }
}
