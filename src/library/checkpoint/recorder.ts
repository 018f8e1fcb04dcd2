import type { RunStore } from "../../bus/store.js";
import type { ProofPiece } from "../../certificate/proof.js";
import { encode, Piece, Segment } from "../../proto/index.js";
import { fromPiece, toPiece } from "../../proto/pieces.js";

/** Well within 30 s, so that a slow save still makes it. */
const SAVE_EVERY_MILLISECONDS = 15_000;
/** Pieces go to the store once they take this much memory. */
const UNSAVED_BYTES = 4 << 20;

export interface Recording {
  /** Without a store, the pieces that do not fit in memory go to one made for the purpose. */
  store(): Promise<RunStore>;
  /** Left out if only the pieces are wanted, for a certificate. */
  readonly snapshot?: () => Uint8Array;
  fail(error: unknown): void;
}

/** Saves a run's state and the pieces of its trees, one save at a time. */
export class Recorder {
  private unsaved = new Segment();
  private unsavedBytes = 0;
  private stored: boolean;
  private latest: Promise<void> = Promise.resolve();
  private queued: Promise<void> | undefined;
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(private readonly recording: Recording) {
    this.stored = recording.snapshot !== undefined;
    this.timer = recording.snapshot && setInterval(() => void this.save(), SAVE_EVERY_MILLISECONDS).unref();
  }

  add(tree: number, piece: ProofPiece): void {
    const bytes = encode(Piece, toPiece(piece));
    this.unsaved.trees.push(tree);
    this.unsaved.pieces.push(bytes);
    this.unsavedBytes += bytes.length;
    if (this.unsavedBytes >= UNSAVED_BYTES) void this.save();
  }

  /** Resolves when all that the run knows now is in its checkpoint, if it has one. */
  checkpoint(): Promise<void> {
    return this.recording.snapshot ? this.save() : this.latest;
  }

  /** A tree's pieces, in the order in which its frontier advanced. Call after `checkpoint`, with no work under way. */
  async *piecesOf(tree: number): AsyncGenerator<ProofPiece> {
    const select = function* ({ trees, pieces }: Segment): Generator<ProofPiece> {
      for (const [i, bytes] of pieces.entries()) if (trees[i] === tree) yield fromPiece(Piece.decode(bytes));
    };
    if (this.stored) {
      for await (const bytes of (await this.recording.store()).segments()) yield* select(Segment.decode(bytes));
    }
    yield* select(this.unsaved);
  }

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
    const store = await this.recording.store();
    const segments = this.unsavedBytes > 0 ? [encode(Segment, this.unsaved)] : [];
    this.queued = undefined;
    this.unsaved = new Segment();
    this.unsavedBytes = 0;
    this.stored = true;
    await store.save(this.recording.snapshot?.() ?? new Uint8Array(0), segments);
  }
}
