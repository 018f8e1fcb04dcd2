export type Chunks = AsyncGenerator<Buffer, void>;

export const CHUNK_BYTES = 2 ** 20;
/** Enough to recognise any container, encoding or document, however slowly a pipe delivers. */
const HEAD_BYTES = 2 ** 16;

/** A stream of bytes whose start can be looked at before it is read. */
export interface Peeked {
  readonly head: Buffer;
  /** The whole stream, the head included. */
  readonly all: Chunks;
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
  async function* all(): Chunks {
    yield* taken.splice(0);
    yield* chunks;
  }
  return { head: Buffer.concat(taken, Math.min(size, HEAD_BYTES)), all: all() };
}
