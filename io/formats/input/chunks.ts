export type Chunks = AsyncGenerator<Buffer, void>;

export const CHUNK_BYTES = 2 ** 20;
/** Enough to recognise any container, encoding or document, however slowly a pipe delivers. */
export const HEAD_BYTES = 2 ** 16;

/** A stream of bytes whose start can be looked at before it is read. */
export interface Peeked {
  readonly head: Buffer;
  /** The whole stream, the head included. */
  readonly all: Chunks;
}

/** Empties `first`, so that its chunks can be freed while the rest is read. */
export async function* prepended(first: Buffer[], rest: Chunks): Chunks {
  yield* first.splice(0);
  yield* rest;
}

export async function peek(chunks: Chunks): Promise<Peeked> {
  const taken: Buffer[] = [];
  let size = 0;
  while (size < HEAD_BYTES) {
    const next = await chunks.next();
    if (next.done) break;
    taken.push(next.value);
    size += next.value.length;
  }
  return { head: Buffer.concat(taken, Math.min(size, HEAD_BYTES)), all: prepended(taken, chunks) };
}
