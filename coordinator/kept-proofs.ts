import type { ProofPiece } from "../core/certificate/proof.js";
import { encodePiece } from "../proto/pieces.js";
import { copyOf, type OpenTree } from "./open-tree.js";

/** Decides which pieces of a run's trees are stored. They are needed only for a certificate. */
export class KeptProofs {
  /** Takes each piece that is kept, encoded, in the order in which its frontier advanced. Without it, none is. */
  store: ((tree: number, piece: Uint8Array) => void) | undefined;
  limitBytes = Infinity;
  bytes = 0;
  /** The trees that went on past the limit, each as it was then. What lies below that frontier must be derived again. */
  readonly cutOff = new Map<number, OpenTree>();

  /** Call before the frontier advances by the piece. */
  addPiece(tree: OpenTree, piece: Uint8Array): void {
    if (!this.store || this.cutOff.has(tree.id)) return;
    if (this.bytes + piece.length > this.limitBytes) this.cutOff.set(tree.id, copyOf(tree));
    else this.add(tree.id, piece);
  }

  /** A sum over regions or zones, or a leaf with cuts, is kept past the limit too: no tree could be sure to find it again. */
  addWhole(tree: number, piece: () => ProofPiece): void {
    if (this.store) this.add(tree, encodePiece(piece()));
  }

  private add(tree: number, piece: Uint8Array): void {
    this.bytes += piece.length;
    this.store?.(tree, piece);
  }
}
