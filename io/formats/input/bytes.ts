import { createReadStream, fstatSync, statSync } from "node:fs";
import { addAbortSignal } from "node:stream";
import type { InputError } from "../../../core/errors.js";
import { printable, quoted } from "../../../core/wording.js";
import type { ActivityOptions } from "../../activity.js";
import type { Packed, Unpacked } from "../archives/archive.js";
import { gunzip } from "../archives/gzip.js";
import { LIMITS } from "../limits.js";
import { CHUNK_BYTES, type Chunks, type Peeked, peek } from "./chunks.js";
import { fileFault, unreadFormat } from "./faults.js";

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "does not exist.",
  ENOTDIR: "does not exist.",
  EISDIR: "is a folder, not a file.",
  EACCES: "cannot be read: permission denied.",
};

/** The system's refusal in a person's words. */
export function unreadable(name: string, error: unknown): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return fileFault(printable(name), SYSTEM_CAUSES[code] ?? `cannot be read: ${printable(message)}.`);
}

type Unpacker = (packed: Packed) => Unpacked | Promise<Unpacked>;

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the formats' magic numbers
/** By their first bytes, read as Latin-1. */
const UNPACKERS: readonly (readonly [magic: RegExp, unpacker: Unpacker])[] = [
  [/^\x1f\x8b/, gunzip],
  [/^BZh[1-9](?:1AY&SY|\x17rE8P)/, async (packed) => (await import("../archives/bzip2.js")).bunzip(packed)],
  [/^PK(?:\x03\x04|\x05\x06)/, async (packed) => (await import("../archives/zip.js")).unzip(packed)],
];

const UNREAD: readonly (readonly [magic: RegExp, what: string, advice?: string])[] = [
  [/^\xfd7zXZ/, "an xz file"],
  [/^\x28\xb5\x2f\xfd/, "a Zstandard file"],
  [/^7z\xbc\xaf/, "a 7-Zip archive"],
  [/^Rar!\x1a/, "a RAR archive"],
  [/^.{257}ustar(?:\x00| {2}\x00)/s, "a tar archive"],
  [/^\xd0\xcf\x11\xe0/, "an Excel workbook or another Office file"],
  [/^PAR1\x15/, "a Parquet file"],
  [/^%PDF-/, "a PDF file"],
  [/^(?:\xff\xfe\x00\x00|\x00\x00\xfe\xff)/, "UTF-32 text", "Save it as UTF-8."],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: end of the magic numbers

const MAGIC_BYTES = 512;

/** A file, or standard input, with its compression taken off. */
export interface Input extends Peeked {
  /** What messages call it. */
  readonly name: string;
  /** Its path or, from an archive, its name there. */
  readonly path: string;
  readonly notes: string[];
}

interface InputOptions extends ActivityOptions {
  readonly entry?: string;
}

/** That of a file, also as standard input. A pipe has none. */
function sizeOf(path: string): number | undefined {
  const stats = path === "-" ? fstatSync(0) : statSync(path);
  return stats.isFile() && stats.size > 0 ? stats.size : undefined;
}

async function* open(
  path: string,
  name: string,
  { signal, onActivity }: ActivityOptions & { signal: AbortSignal },
): Chunks {
  try {
    const size = sizeOf(path);
    let bytes = 0;
    const stream = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
    for await (const chunk of addAbortSignal(signal, stream)) {
      bytes += chunk.length;
      onActivity?.({ name: "reading", bytes, share: size && Math.min(1, bytes / size) });
      yield chunk;
    }
  } catch (error) {
    signal.throwIfAborted();
    throw unreadable(name, error);
  }
}

async function unpack(path: string, options: InputOptions & { signal: AbortSignal }): Promise<Input> {
  const { entry: wanted, signal } = options;
  const name = path === "-" ? "standard input" : printable(path);
  let chunks = open(path, name, options);
  let entry: string | undefined;
  const notes: string[] = [];
  for (let layers = 0; ; layers++) {
    const { head, all } = await peek(chunks);
    const shownName = entry === undefined ? name : `${name} (${printable(entry)})`;
    const start = head.toString("latin1", 0, MAGIC_BYTES);
    const unread = UNREAD.find(([magic]) => magic.test(start));
    if (unread)
      throw unreadFormat(shownName, unread[1], unread[2] ?? "Unpack it, or convert it to a text file such as CSV.");
    const unpacker = UNPACKERS.find(([magic]) => magic.test(start))?.[1];
    if (!unpacker) {
      if (wanted === undefined || entry !== undefined)
        return { head, all, name: shownName, path: entry ?? path, notes };
      throw fileFault(name, "is not a zip archive, so --entry does not apply.");
    }
    if (layers === LIMITS.layers) throw fileFault(name, `is compressed more than ${layers} times over. Unpack it.`);
    const file = layers === 0 && path !== "-" ? path : undefined;
    const unpacked = await unpacker({ chunks: all, name: shownName, file, entry: wanted, signal });
    if (unpacked.entry !== undefined) notes.push(`Read ${quoted(unpacked.entry)} from the archive.`);
    chunks = unpacked.chunks;
    entry = unpacked.entry ?? entry;
  }
}

/** Lends `use` the bytes of a file, or of standard input for "-". An aborted `signal` rejects with its reason. */
export async function withInput<T>(
  path: string,
  { entry, signal, onActivity }: InputOptions,
  use: (input: Input) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const finished = new AbortController();
  const stop = (): void => finished.abort(signal?.reason);
  signal?.addEventListener("abort", stop);
  try {
    return await use(await unpack(path, { entry, onActivity, signal: finished.signal }));
  } finally {
    // Closes the file wherever reading stopped, even with a read from a silent pipe under way.
    signal?.removeEventListener("abort", stop);
    stop();
  }
}
