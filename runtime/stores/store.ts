export interface SavedRun {
  readonly state: Uint8Array;
  readonly segments: AsyncIterable<Uint8Array>;
}

/** A state that is replaced, and segments that are only ever appended. */
export interface SegmentStore {
  /** Replaces the state and appends the segments, all or nothing. Never called concurrently. */
  save(state: Uint8Array, segments: readonly Uint8Array[]): Promise<void>;
  /** All the segments saved so far, in order. */
  segments(): AsyncIterable<Uint8Array>;
}

/** Where a run keeps its checkpoint. */
export interface RunStore extends SegmentStore {
  /** For messages: the file or the run. */
  readonly name: string;
  /**
   * Takes the lock and returns what was saved, if anything. Throws an `InputError`, and changes nothing, if a
   * live coordinator holds the lock or what was saved is damaged.
   */
  open(): Promise<SavedRun | undefined>;
  /** Releases the lock. Safe to call twice, and before `open`. */
  close(): Promise<void>;
}
