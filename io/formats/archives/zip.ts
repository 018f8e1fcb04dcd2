import { stat } from "node:fs/promises";
import { addAbortSignal } from "node:stream";
import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { InputError } from "../../../core/errors.js";
import { grouped, quoted } from "../../../core/wording.js";
import type { Chunks } from "../input/chunks.js";
import { fileFault } from "../input/faults.js";
import { LIMITS } from "../limits.js";
import { checkUnpackedSize, damaged, endsEarly, type Packed, type Unpacked } from "./archive.js";
import { chooseEntry } from "./entries.js";

/** Nothing is written to disk, so a name such as "../graph.txt", which yauzl refuses as it decodes, does no harm. */
const OPTIONS = { autoClose: false, decodeStrings: false };

async function open({ chunks, name, file }: Packed): Promise<ZipFile> {
  if (file !== undefined && (await stat(file)).isFile()) return yauzl.openPromise(file, OPTIONS);
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size > LIMITS.heldZipBytes) {
      const limit = `the limit of ${grouped(LIMITS.heldZipBytes)} bytes for a zip archive in a stream`;
      throw fileFault(name, `passes ${limit}. Save it as a file and give its path.`);
    }
  }
  return yauzl.fromBufferPromise(Buffer.concat(parts), OPTIONS);
}

function pathOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

function explain({ name, signal }: Packed, error: unknown): unknown {
  if (signal.aborted) return signal.reason;
  if (error instanceof InputError) return error;
  const { message } = error as Error;
  return /^end of central directory/i.test(message) ? endsEarly(name, "zip") : damaged(name, "zip", message);
}

/** yauzl holds an entry to its declared size, but leaves the checksum to its caller. */
async function* readEntry(packed: Packed, zip: ZipFile, entry: Entry): Chunks {
  try {
    let crc = 0;
    for await (const chunk of addAbortSignal(packed.signal, await zip.openReadStreamPromise(entry))) {
      crc = crc32(chunk, crc);
      yield chunk;
    }
    if (crc !== entry.crc32) throw damaged(packed.name, "zip", "incorrect checksum");
  } catch (error) {
    throw explain(packed, error);
  }
}

export async function unzip(packed: Packed): Promise<Unpacked> {
  const { name, signal } = packed;
  try {
    const zip = await open(packed);
    if (signal.aborted) zip.close();
    else signal.addEventListener("abort", () => zip.close());
    if (zip.entryCount > LIMITS.zipEntries) {
      throw fileFault(name, `holds more than the limit of ${grouped(LIMITS.zipEntries)} files. Unpack it.`);
    }
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    const paths = entries.map(pathOf);
    const path = chooseEntry(name, paths, packed.entry);
    const entry = entries[paths.indexOf(path)];
    if (!entry.canDecodeFileData()) {
      const how = entry.isEncrypted() ? "behind a password" : "in a compression other than Deflate";
      throw fileFault(name, `holds ${quoted(path)} ${how}. Unpack it first.`);
    }
    checkUnpackedSize(name, entry.compressedSize, entry.uncompressedSize);
    return { chunks: readEntry(packed, zip, entry), entry: path };
  } catch (error) {
    throw explain(packed, error);
  }
}
