import { adoptHalves } from "../core/certificate/halves.js";
import { type Cut, isRank, type ProofPiece, step } from "../core/certificate/proof.js";
import {
  Cut as CutMessage,
  encode,
  Piece,
  RankCut,
  RejectedMessage,
  RoundingCut,
  type Step,
  toBytes,
  toWords,
} from "./index.js";
import { required } from "./validate.js";

function toCut(cut: Cut): CutMessage {
  if (!isRank(cut)) return new CutMessage({ rounding: new RoundingCut(cut) });
  return new CutMessage({ rank: new RankCut({ ...cut, proof: toPiece(cut.proof) }) });
}

function fromCut({ rounding, rank }: CutMessage): Cut {
  if (rounding) return { rows: rounding.rows, cuts: rounding.cuts, struck: rounding.struck, divisor: rounding.divisor };
  const { variables, weights, demand, proof } = required(rank, "kind of cut");
  return { variables, weights, demand, proof: fromPiece(required(proof, "proof of a rank cut")) };
}

export function toPiece({ subtree, cliques, cuts = [], steps }: ProofPiece): Piece {
  return new Piece({ subtree, cliques: toBytes(cliques), cuts: cuts.map(toCut), steps: [...steps] as Step[] });
}

export function fromPiece(piece: Piece): ProofPiece {
  const cuts = piece.cuts.map(fromCut);
  const steps = piece.steps.map((node) => {
    if (!node.zeroHalves?.length) return node;
    const { kind, rows, multipliers, denominator } = node;
    return step(kind, { rows, multipliers, denominator, cuts: adoptHalves(node.zeroHalves, rows, cuts) });
  });
  return { subtree: piece.subtree, cliques: toWords(piece.cliques), cuts, steps };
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
