import { createHash } from "node:crypto";
import type { FileHandle } from "node:fs/promises";

// The layout of a checkpoint file, as docs/checkpoints.md describes it.

const MAGIC = Buffer.from("interdict-ckpt\n\0");
const FILE_VERSION = 1;
const CHECK_BYTES = 16;
export const HEADER_BYTES = 32 + CHECK_BYTES;
const RECORD_HEAD_BYTES = 8;

export const STATE = 1;
export const SEGMENT = 2;

/** Continues a sentence that starts with the file's name. */
export class Damage extends Error {}

function checksum(...parts: Uint8Array[]): Buffer {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest().subarray(0, CHECK_BYTES);
}

/** `length` counts the header and every committed record. */
export function header(length: number): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES - CHECK_BYTES);
  MAGIC.copy(bytes);
  bytes.writeUInt32LE(FILE_VERSION, 16);
  bytes.writeBigUInt64LE(BigInt(length), 24);
  return Buffer.concat([bytes, checksum(bytes)]);
}

export function recordBytes(payload: Uint8Array): number {
  return RECORD_HEAD_BYTES + payload.length + CHECK_BYTES;
}

export function record(kind: number, payload: Uint8Array): Buffer {
  const head = Buffer.alloc(RECORD_HEAD_BYTES);
  head.writeUInt32LE(kind, 0);
  head.writeUInt32LE(payload.length, 4);
  return Buffer.concat([head, payload, checksum(head, payload)]);
}

export async function writeAt(file: FileHandle, position: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
  }
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  for (let done = 0; done < length; ) {
    const { bytesRead } = await file.read(bytes, done, length - done, position + done);
    if (bytesRead === 0) return bytes.subarray(0, done);
    done += bytesRead;
  }
  return bytes;
}

async function committedLength(file: FileHandle): Promise<number> {
  const bytes = await readAt(file, 0, HEADER_BYTES);
  if (!bytes.subarray(0, MAGIC.length).equals(MAGIC)) throw new Damage("is not a checkpoint, or its start is damaged");
  if (bytes.length < HEADER_BYTES || !checksum(bytes.subarray(0, 32)).equals(bytes.subarray(32))) {
    throw new Damage("is damaged: its header fails its checksum");
  }
  if (bytes.readUInt32LE(16) !== FILE_VERSION) throw new Damage("was written by a later release");
  const length = Number(bytes.readBigUInt64LE(24));
  if (length > (await file.stat()).size) throw new Damage("is damaged: it is cut short");
  return length;
}

/** The committed records, each checked. What follows them is a save that did not finish. */
export async function* readRecords(file: FileHandle): AsyncGenerator<{ kind: number; payload: Uint8Array }> {
  const length = await committedLength(file);
  for (let at = HEADER_BYTES; at < length; ) {
    const damage = (): Damage => new Damage(`is damaged: the record at byte ${at} fails its checksum`);
    const head = await readAt(file, at, RECORD_HEAD_BYTES);
    const size = head.length < RECORD_HEAD_BYTES ? Infinity : head.readUInt32LE(4);
    if (at + RECORD_HEAD_BYTES + size + CHECK_BYTES > length) throw damage();
    const body = await readAt(file, at + RECORD_HEAD_BYTES, size + CHECK_BYTES);
    const payload = body.subarray(0, size);
    if (!checksum(head, payload).equals(body.subarray(size))) throw damage();
    at += recordBytes(payload);
    yield { kind: head.readUInt32LE(0), payload };
  }
}
