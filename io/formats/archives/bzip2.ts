import { ReadableStream } from "node:stream/web";
import { setImmediate } from "node:timers/promises";
import unbzip2 from "@openpgp/unbzip2-stream";
import { InputError } from "../../../core/errors.js";
import { CHUNK_BYTES, type Chunks } from "../input/chunks.js";
import { checkUnpackedSize, damaged, endsEarly, type Packed, type Unpacked } from "./archive.js";

function explain(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { message } = error as Error;
  // Reading past the last byte is a `TypeError` in the library.
  if (error instanceof TypeError || message.includes("prematurely")) return endsEarly(name, "bzip2");
  return damaged(name, "bzip2", /crc/i.test(message) ? "incorrect checksum" : "invalid block");
}

/** The library unpacks a block only when asked for it, so the limit applies before a kilobyte becomes a gigabyte. */
async function* decode({ chunks, name, signal }: Packed): Chunks {
  let packed = 0;
  let unpacked = 0;
  async function* counted(): Chunks {
    for await (const chunk of chunks) {
      packed += chunk.length;
      yield chunk;
    }
  }
  try {
    // Cancelling its stream throws, and the signal closes the file anyway.
    for await (const block of unbzip2(ReadableStream.from(counted())).values({ preventCancel: true })) {
      unpacked += block.length;
      checkUnpackedSize(name, packed, unpacked);
      for (let at = 0; at < block.length; at += CHUNK_BYTES) yield Buffer.from(block.subarray(at, at + CHUNK_BYTES));
      // Lets timers and signals through, which decoding from memory would otherwise starve.
      await setImmediate();
      signal.throwIfAborted();
    }
  } catch (error) {
    signal.throwIfAborted();
    throw explain(name, error);
  }
}

export function bunzip(packed: Packed): Unpacked {
  return { chunks: decode(packed) };
}
