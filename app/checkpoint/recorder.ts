import type { ProofPiece } from "../../core/certificate/proof.js";
import { encode, Piece, Segment } from "../../proto/index.js";
import { decodePiece } from "../../proto/pieces.js";
import type { SegmentStore } from "../../runtime/stores/store.js";
import { type Numbering, VERSION } from "./numbering.js";

/** Well within 30 s, so that a slow save still makes it. */
const SAVE_EVERY_MILLISECONDS = 15_000;
/** Pieces go to the store once they take this many bytes. A short proof for a certificate never does. */
const UNSAVED_BYTES = { checkpoint: 2 ** 22, certificate: 2 ** 24 };

export interface Recording {
  /** The checkpoint, or else a spool for the pieces that do not fit in memory. */
  readonly store: SegmentStore;
  /** Left out if only the pieces are wanted, for a certificate. */
  readonly snapshot?: () => Uint8Array;
  /** Pieces that wait on disk for a certificate end with the process, so they keep the solver's numbers. */
  readonly numbering?: Numbering;
  fail(error: unknown): void;
}

/** Saves a run's state and the pieces of its trees, one save at a time. */
export class Recorder {
  private readonly unsaved: { tree: number; piece: Uint8Array }[] = [];
  private unsavedBytes = 0;
  private latest: Promise<void> = Promise.resolve();
  private queued: Promise<void> | undefined;
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(private readonly recording: Recording) {
    this.timer = recording.snapshot && setInterval(() => void this.save(), SAVE_EVERY_MILLISECONDS).unref();
  }

  add(tree: number, piece: Uint8Array): void {
    this.unsaved.push({ tree, piece });
    this.unsavedBytes += piece.length;
    if (this.unsavedBytes >= UNSAVED_BYTES[this.recording.snapshot ? "checkpoint" : "certificate"]) void this.save();
  }

  /** Resolves when all that the run knows now is in its checkpoint, if it has one. */
  checkpoint(): Promise<void> {
    return this.recording.snapshot ? this.save() : this.latest;
  }

  /** A tree's pieces, in the order in which its frontier advanced. Call after `close`. */
  async *piecesOf(tree: number): AsyncGenerator<ProofPiece> {
    const { numbering } = this.recording;
    const select = function* ({ version, trees, pieces }: Segment): Generator<ProofPiece> {
      for (const [i, bytes] of pieces.entries()) {
        if (trees[i] === tree) yield numbering?.loadPiece(Piece.decode(bytes), version) ?? decodePiece(bytes);
      }
    };
    for await (const bytes of this.recording.store.segments()) yield* select(Segment.decode(bytes));
    for (const each of this.unsaved) if (each.tree === tree) yield decodePiece(each.piece);
  }

  /** No save is begun after this, unless it is asked for. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.latest.catch(() => {});
  }

  /** After one save fails, all later ones do: the segments would have a hole. */
  private save(): Promise<void> {
    if (this.queued) return this.queued;
    this.queued = this.latest.then(() => this.write());
    this.latest = this.queued;
    this.queued.catch((error) => this.recording.fail(error));
    return this.queued;
  }

  private async write(): Promise<void> {
    const trees = this.unsaved.map(({ tree }) => tree);
    const { numbering, store } = this.recording;
    const pieces = this.unsaved.map(({ piece }) =>
      numbering ? encode(Piece, numbering.storePiece(decodePiece(piece))) : piece,
    );
    const segments = pieces.length > 0 ? [encode(Segment, new Segment({ version: VERSION, trees, pieces }))] : [];
    this.queued = undefined;
    this.unsavedBytes = 0;
    await store.save(this.recording.snapshot?.() ?? new Uint8Array(0), segments);
    // Had the save failed, they would still serve for a certificate.
    this.unsaved.splice(0, pieces.length);
  }
}
