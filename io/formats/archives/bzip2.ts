import { setImmediate } from "node:timers/promises";
import { CHUNK_BYTES, type Chunks } from "../input/chunks.js";
import { checkUnpackedSize, damaged, endsEarly, type Packed, type Unpacked } from "./archive.js";
import { BitReader, OutOfBits } from "./bit-reader.js";
import { BadBlock, readBlock } from "./bzip2-block.js";

// The decoder is the project's own, because it must stop between blocks: a kilobyte can unpack to a gigabyte.
// unbzip2-stream unpacks all that it is given without waiting for its reader, and seek-bzip is synchronous.

const STREAM_MAGIC = 0x425a68;
const BLOCK_MAGIC = 0x314159265359;
const END_MAGIC = 0x177245385090;
const LARGEST_BLOCK = 900_000;
/** More than a block takes with the longest code for every symbol. */
const WINDOW_BYTES = 3 * LARGEST_BLOCK;

async function* readStream(bits: BitReader, room: Int32Array): Chunks {
  const isStream = bits.read(24) === STREAM_MAGIC;
  const level = bits.read(8) - "0".charCodeAt(0);
  if (!isStream || level < 1 || level > 9) throw new BadBlock("other data follows it");
  for (let total = 0; ; ) {
    await bits.fill(WINDOW_BYTES);
    const magic = bits.read(24) * 2 ** 24 + bits.read(24);
    if (magic === END_MAGIC) {
      if (bits.readWord() !== total) throw new BadBlock("incorrect checksum");
      return bits.skipToByte();
    }
    if (magic !== BLOCK_MAGIC) throw new BadBlock("invalid block");
    const { bytes, crc } = readBlock(bits, room.subarray(0, (level * LARGEST_BLOCK) / 9));
    total = ((total << 1) | (total >>> 31)) ^ crc;
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

async function* decode({ chunks, name, signal }: Packed): Chunks {
  const bits = new BitReader(chunks);
  const room = new Int32Array(LARGEST_BLOCK);
  let size = 0;
  try {
    // Parallel compressors write many streams end to end.
    while (await bits.fill(WINDOW_BYTES)) {
      for await (const chunk of readStream(bits, room)) {
        size += chunk.length;
        checkUnpackedSize(name, bits.bytesRead, size);
        yield chunk;
        // Lets timers and signals through, which decoding from memory would otherwise starve.
        await setImmediate();
        signal.throwIfAborted();
      }
    }
  } catch (error) {
    if (error instanceof OutOfBits) throw endsEarly(name, "bzip2");
    throw error instanceof BadBlock ? damaged(name, "bzip2", error.message) : error;
  }
}

export function bunzip(packed: Packed): Unpacked {
  return { chunks: decode(packed) };
}
