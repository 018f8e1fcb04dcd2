import type { ProofPiece } from "../../core/certificate/proof.js";
import { encode, Piece, Segment } from "../../proto/index.js";
import { fromPiece, toPiece } from "../../proto/pieces.js";
import type { RunStore } from "../../runtime/stores/store.js";
import { type Numbering, VERSION } from "./numbering.js";

/** Well within 30 s, so that a slow save still makes it. */
const SAVE_EVERY_MILLISECONDS = 15_000;
/** Pieces go to the store once they hold this many numbers. A short proof for a certificate never does. */
const UNSAVED_NUMBERS = { checkpoint: 1 << 20, certificate: 1 << 22 };
/** What a step takes besides its lists, in numbers. */
const STEP_OVERHEAD = 16;

/** Pieces that wait on disk for a certificate end with the process, so they keep the solver's numbers. */
const AS_THEY_ARE = { storePiece: toPiece, loadPiece: fromPiece };

export interface Recording {
  /** Without a store, the pieces that do not fit in memory go to one made for the purpose. */
  store(): Promise<RunStore>;
  /** Left out if only the pieces are wanted, for a certificate. */
  readonly snapshot?: () => Uint8Array;
  readonly numbering?: Numbering;
  fail(error: unknown): void;
}

/** Saves a run's state and the pieces of its trees, one save at a time. */
export class Recorder {
  private unsaved: { tree: number; piece: ProofPiece }[] = [];
  private unsavedNumbers = 0;
  private stored: boolean;
  private latest: Promise<void> = Promise.resolve();
  private queued: Promise<void> | undefined;
  private readonly timer: NodeJS.Timeout | undefined;
  private readonly numbering: Pick<Numbering, "storePiece" | "loadPiece">;

  constructor(private readonly recording: Recording) {
    this.numbering = recording.numbering ?? AS_THEY_ARE;
    this.stored = recording.snapshot !== undefined;
    this.timer = recording.snapshot && setInterval(() => void this.save(), SAVE_EVERY_MILLISECONDS).unref();
  }

  add(tree: number, piece: ProofPiece): void {
    this.unsaved.push({ tree, piece });
    this.unsavedNumbers += piece.cliques.length;
    for (const { rows, decisions, zeroHalves } of piece.steps) {
      for (const { parents, struck } of zeroHalves)
        this.unsavedNumbers += STEP_OVERHEAD + parents.length + struck.length;
      this.unsavedNumbers += STEP_OVERHEAD + 2 * rows.length + decisions.length;
    }
    if (this.unsavedNumbers >= UNSAVED_NUMBERS[this.recording.snapshot ? "checkpoint" : "certificate"])
      void this.save();
  }

  /** Resolves when all that the run knows now is in its checkpoint, if it has one. */
  checkpoint(): Promise<void> {
    return this.recording.snapshot ? this.save() : this.latest;
  }

  /** A tree's pieces, in the order in which its frontier advanced. Call after `checkpoint`, with no work under way. */
  async *piecesOf(tree: number): AsyncGenerator<ProofPiece> {
    const { numbering } = this;
    const select = function* ({ version, trees, pieces }: Segment): Generator<ProofPiece> {
      for (const [i, bytes] of pieces.entries()) {
        if (trees[i] === tree) yield numbering.loadPiece(Piece.decode(bytes), version);
      }
    };
    if (this.stored) {
      for await (const bytes of (await this.recording.store()).segments()) yield* select(Segment.decode(bytes));
    }
    for (const each of this.unsaved) if (each.tree === tree) yield each.piece;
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
    const trees = this.unsaved.map(({ tree }) => tree);
    const pieces = this.unsaved.map(({ piece }) => encode(Piece, this.numbering.storePiece(piece)));
    const segments = pieces.length > 0 ? [encode(Segment, new Segment({ version: VERSION, trees, pieces }))] : [];
    this.queued = undefined;
    this.unsaved = [];
    this.unsavedNumbers = 0;
    this.stored = true;
    await store.save(this.recording.snapshot?.() ?? new Uint8Array(0), segments);
  }
}
