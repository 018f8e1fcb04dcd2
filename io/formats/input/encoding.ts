import { isAscii } from "node:buffer";
import { TextDecoder } from "node:util";
import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "../../../core/errors.js";
import { quoted } from "../../../core/wording.js";
import type { Input } from "./bytes.js";
import { type Chunks, HEAD_BYTES, type Peeked, peek, prepended } from "./chunks.js";
import { binaryFault, fileFault } from "./faults.js";

/** Names are too short a text to tell more encodings apart by, so any other must be stated. */
const DETECTED = ["utf-8", "windows-1252"];

/** A file as UTF-8, with no byte-order mark. */
export interface Text extends Peeked {
  readonly name: string;
}

function knownName(encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding.replace(/^utf-?16-?(?=[lb]e$|$)/i, "utf-16")).encoding;
  } catch {
    return undefined;
  }
}

function standardName(encoding: string): string {
  const name = knownName(encoding);
  if (name !== undefined) return name;
  throw new InputError(`--encoding ${quoted(encoding)} is not known. Try utf-8, utf-16le, utf-16be or windows-1252.`);
}

/** Editors change a file's encoding and leave its declaration, so one that names a Unicode form proves nothing. */
function declaredInXml(head: Buffer): string | undefined {
  const declared = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(head.toString("latin1", 0, 200))?.[1];
  const encoding = declared === undefined || /ascii/i.test(declared) ? undefined : knownName(declared);
  return encoding?.startsWith("utf") ? undefined : encoding;
}

async function* transcode(chunks: Chunks, encoding: string, name: string): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw fileFault(name, `is cut short or is not valid ${encoding}. Name its encoding with --encoding.`);
    }
  };
  const keepsAscii = encoding === "utf-8" || encoding === "windows-1252";
  for await (const chunk of chunks) {
    // ASCII needs no copy. Its first byte still goes to the decoder, which may hold half a character.
    const decoded = keepsAscii && isAscii(chunk) ? 1 : chunk.length;
    yield decode(chunk.subarray(0, decoded));
    yield chunk.subarray(decoded);
  }
  yield decode();
}

/** ASCII says nothing about the encoding and needs none, so the detector's sample starts where that ends. */
async function* detectAndTranscode({ all, name, notes }: Input): Chunks {
  for await (const chunk of all) {
    if (isAscii(chunk)) {
      yield chunk;
      continue;
    }
    const start = chunk.findIndex((byte) => byte > 0x7f);
    const rest = await peek(prepended([chunk.subarray(start)], all));
    // The detector would take an accent in the file's last byte for the start of a UTF-8 character.
    const sample = Buffer.concat([rest.head, Buffer.from("\n\n")]).subarray(0, HEAD_BYTES);
    const { detect } = await import("jschardet");
    const detected = detect(sample, { detectEncodings: DETECTED }).encoding;
    if (!detected) throw binaryFault(name);
    const encoding = standardName(detected);
    if (encoding === "windows-1252") {
      notes.push("The file is not UTF-8 and was read as Windows-1252. If labels look wrong, pass --encoding.");
    }
    return yield* transcode(prepended([chunk.subarray(0, start)], rest.all), encoding, name);
  }
}

export async function decodeInput(input: Input, requested?: string): Promise<Text> {
  const { head, all, name } = input;
  const named = requested === undefined ? declaredInXml(head) : standardName(requested);
  const stated = getBOMEncoding(head) ?? named;
  return { ...(await peek(stated ? transcode(all, stated, name) : detectAndTranscode(input))), name };
}
