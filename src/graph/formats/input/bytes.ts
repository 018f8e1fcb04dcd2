import { createReadStream } from "node:fs";
import { addAbortSignal, PassThrough, pipeline, Readable } from "node:stream";
import type { ZlibOptions } from "node:zlib";
import { InputError } from "../../errors.js";
import { LIMITS } from "../limits.js";
import { grouped, printable } from "../wording.js";
import { fileFault, unreadFormat } from "./faults.js";

export type Chunks = AsyncGenerator<Buffer, void>;

const CHUNK_BYTES = 2 ** 20;
/** Enough to recognise any container or encoding, however slowly a pipe delivers. */
const HEAD_BYTES = 4096;

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "does not exist.",
  ENOTDIR: "does not exist.",
  EISDIR: "is a folder, not a file.",
  EACCES: "cannot be read: permission denied.",
};

interface Container {
  /** Matches the first bytes, read as Latin-1. */
  readonly magic: RegExp;
  readonly what: string;
  /** Absent for a container that is recognised only to be refused. */
  readonly unpack?: (packed: Chunks, name: string) => Chunks;
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the formats' magic numbers
const CONTAINERS: readonly Container[] = [
  { magic: /^\x1f\x8b/, what: "a gzip file", unpack: gunzip },
  { magic: /^PK(?:\x03\x04|\x05\x06)/, what: "a zip archive or a workbook" },
  { magic: /^BZh\d(?:1AY&SY|\x17rE8P)/, what: "a bzip2 file" },
  { magic: /^\xfd7zXZ/, what: "an xz file" },
  { magic: /^\x28\xb5\x2f\xfd/, what: "a Zstandard file" },
  { magic: /^7z\xbc\xaf/, what: "a 7-Zip archive" },
  { magic: /^.{257}ustar[\x00 ]/s, what: "a tar archive" },
  { magic: /^\d+\n(?:c.*\n)*p\s+[a-z]+\s+\d+\s+\d+\s*\n(?![ce] )/, what: "binary DIMACS" },
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: end of the magic numbers

async function* open(path: string, name: string, signal?: AbortSignal): Chunks {
  try {
    const stream = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
    yield* signal ? addAbortSignal(signal, stream) : stream;
  } catch (error) {
    signal?.throwIfAborted();
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw fileFault(name, SYSTEM_CAUSES[code] ?? `cannot be read: ${printable(message)}.`);
  }
}

/** zlib works on a thread of its own. Room for several chunks on each side keeps it busy while this one parses. */
async function* gunzip(packed: Chunks, name: string): Chunks {
  const { createGunzip } = await import("node:zlib");
  const unpacker = createGunzip({ chunkSize: CHUNK_BYTES, highWaterMark: 2 * CHUNK_BYTES } as ZlibOptions);
  // A stream of bytes would copy its waiting chunks into one; a stream of objects hands them over as they are.
  const queue = new PassThrough({ objectMode: true, highWaterMark: 4 });
  let size = 0;
  try {
    // The iteration below receives any error, so the pipeline's callback has nothing to do.
    for await (const chunk of pipeline(Readable.from(packed, { highWaterMark: 1 }), unpacker, queue, () => {})) {
      size += chunk.length;
      if (size > LIMITS.unpackedBytes) {
        throw fileFault(name, `unpacks to more than the limit of ${grouped(LIMITS.unpackedBytes)} bytes.`);
      }
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof InputError || !code?.startsWith?.("Z_")) throw error;
    if (code === "Z_BUF_ERROR") throw fileFault(name, "is a gzip archive that ends early. The file may be cut short.");
    throw fileFault(name, `is a damaged gzip archive (${message}).`);
  }
}

/** The first bytes of a stream, and the whole stream again, those bytes included. */
export async function peek(chunks: Chunks): Promise<{ head: Buffer; all: Chunks }> {
  const taken: Buffer[] = [];
  let size = 0;
  while (size < HEAD_BYTES) {
    const next = await chunks.next();
    if (next.done) break;
    taken.push(next.value);
    size += next.value.length;
  }
  async function* all(): Chunks {
    yield* taken;
    yield* chunks;
  }
  return { head: Buffer.concat(taken, Math.min(size, HEAD_BYTES)), all: all() };
}

/** The bytes of a file, or of standard input for "-", unpacked. Aborting `signal` closes the file. */
export async function* readBytes(path: string, name: string, signal?: AbortSignal): Chunks {
  let chunks = open(path, name, signal);
  for (let depth = 0; ; depth++) {
    const { head, all } = await peek(chunks);
    const start = head.toString("latin1");
    const container = CONTAINERS.find(({ magic }) => magic.test(start));
    if (!container) return yield* all;
    if (!container.unpack) throw unreadFormat(name, container.what, "Unpack or convert it to a text file.");
    if (depth === LIMITS.nesting) throw fileFault(name, `is compressed more than ${depth} times over. Unpack it.`);
    chunks = container.unpack(all, name);
  }
}
