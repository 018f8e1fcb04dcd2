import type { ProofPiece } from "../core/certificate/proof.js";
import { Piece, toBytes, toWords } from "./index.js";

export function toPiece({ subtree, cliques, steps }: ProofPiece): Piece {
  return new Piece({ subtree, cliques: toBytes(cliques), steps: [...steps] });
}

export function fromPiece({ subtree, cliques, steps }: Piece): ProofPiece {
  return { subtree, cliques: toWords(cliques), steps };
}
