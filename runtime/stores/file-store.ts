import { open, realpath, stat } from "node:fs/promises";
import { InputError } from "../../core/errors.js";
import { printable } from "../../core/wording.js";
import { isDiskFull, writeAtomically, writeFault } from "../../io/output-file.js";
import { FileLock } from "./file-lock.js";
import {
  Damage,
  HEADER_BYTES,
  header,
  readRecords,
  record,
  recordBytes,
  SEGMENT,
  STATE,
  writeAt,
} from "./record-file.js";
import type { RunStore, SavedRun } from "./store.js";

/**
 * A checkpoint in one file. A small one is replaced whole. One with a large proof is appended to, and the new
 * records count only once the header, which lies in a single sector, has been rewritten.
 */
export class FileStore implements RunStore {
  readonly name: string;
  private lock: FileLock | undefined;
  private refusal: unknown;
  private length = HEADER_BYTES;
  private segmentBytes = 0;

  constructor(private readonly path: string) {
    this.name = printable(path);
  }

  async open(): Promise<SavedRun | undefined> {
    // Every link to the file leads to one lock.
    this.lock = new FileLock(`${await realpath(this.path).catch(() => this.path)}.lock`);
    const locked = await this.lock.acquire().catch((error) => {
      // What has been saved can be read without the lock.
      this.refusal = writeFault(this.path, error);
      if (!isDiskFull(error)) throw this.refusal;
    });
    if (locked === false)
      throw new InputError(`${this.name} is in use by another live coordinator. Stop that one first.`);
    const existing = await stat(this.path).catch(() => undefined);
    if (existing && !existing.isFile()) throw new InputError(`${this.name} is not a plain file.`);
    // An empty file is what `mktemp` and `touch` leave, and no save ever does.
    if (!existing || existing.size === 0) return undefined;
    let state: Uint8Array | undefined;
    for await (const { kind, payload } of this.records()) {
      this.length += recordBytes(payload);
      if (kind === STATE) state = payload;
      else this.segmentBytes += recordBytes(payload);
    }
    return state && { state, segments: this.segments() };
  }

  async save(state: Uint8Array, segments: readonly Uint8Array[]): Promise<void> {
    if (this.refusal) throw this.refusal;
    if (!(await this.lock?.isHeld())) throw new InputError(`Another coordinator has taken over ${this.name}.`);
    const records = [...segments.map((segment) => record(SEGMENT, segment)), record(STATE, state)];
    const added = records.reduce((bytes, { length }) => bytes + length, 0);
    const outdatedBytes = this.length - HEADER_BYTES - this.segmentBytes;
    if (outdatedBytes >= this.segmentBytes) {
      const length = HEADER_BYTES + this.segmentBytes + added;
      await writeAtomically(this.path, this.compacted(length, records));
      this.length = length;
    } else {
      await this.append(Buffer.concat(records)).catch((error) => Promise.reject(writeFault(this.path, error)));
    }
    this.segmentBytes += added - recordBytes(state);
  }

  async *segments(): AsyncGenerator<Uint8Array> {
    if (this.segmentBytes === 0) return;
    // Any later ones are from a save that failed, or from a coordinator that has taken over.
    let left = this.segmentBytes;
    for await (const { kind, payload } of this.records()) {
      if (kind !== SEGMENT) continue;
      yield payload;
      left -= recordBytes(payload);
      if (left <= 0) return;
    }
  }

  async close(): Promise<void> {
    await this.lock?.release();
  }

  private async *records(): ReturnType<typeof readRecords> {
    const file = await open(this.path, "r").catch((error) => {
      throw new InputError(`${this.name} cannot be read: ${error.code}.`);
    });
    try {
      yield* readRecords(file);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      throw new InputError(`${this.name} ${error.message}. It was left as it is; name another file to start afresh.`);
    } finally {
      await file.close();
    }
  }

  private async *compacted(length: number, records: readonly Buffer[]): AsyncGenerator<Uint8Array> {
    yield header(length);
    for await (const segment of this.segments()) yield record(SEGMENT, segment);
    yield* records;
  }

  private async append(bytes: Buffer): Promise<void> {
    const file = await open(this.path, "r+");
    try {
      await file.truncate(this.length);
      await writeAt(file, this.length, bytes);
      await file.datasync();
      await writeAt(file, 0, header(this.length + bytes.length));
      await file.datasync();
      this.length += bytes.length;
    } finally {
      await file.close();
    }
  }
}
