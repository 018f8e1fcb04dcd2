import { PassThrough, pipeline, Readable } from "node:stream";
import { createGunzip, type ZlibOptions } from "node:zlib";
import { CHUNK_BYTES, type Chunks } from "../input/chunks.js";
import { checkUnpackedSize, damaged, endsEarly, type Packed, type Unpacked } from "./archive.js";

/** zlib works on a thread of its own. Room for several chunks on each side keeps it busy while this one parses. */
async function* inflate({ chunks, name, signal }: Packed): Chunks {
  const unpacker = createGunzip({ chunkSize: CHUNK_BYTES, highWaterMark: 2 * CHUNK_BYTES } as ZlibOptions);
  // A stream of bytes would copy its waiting chunks into one; a stream of objects hands them over as they are.
  const queue = new PassThrough({ objectMode: true, highWaterMark: 4 });
  let size = 0;
  try {
    // The iteration below receives any error, so the pipeline's callback has nothing to do.
    for await (const chunk of pipeline(Readable.from(chunks, { highWaterMark: 1 }), unpacker, queue, () => {})) {
      signal.throwIfAborted();
      size += chunk.length;
      checkUnpackedSize(name, unpacker.bytesWritten, size);
      yield chunk;
    }
  } catch (error) {
    signal.throwIfAborted();
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith?.("Z_")) throw error;
    throw code === "Z_BUF_ERROR" ? endsEarly(name, "gzip") : damaged(name, "gzip", message);
  }
}

export function gunzip(packed: Packed): Unpacked {
  return { chunks: inflate(packed) };
}
