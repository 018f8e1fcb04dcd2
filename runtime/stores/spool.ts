import { type FileHandle, open, rm } from "node:fs/promises";
import { writeFault } from "../../io/output-file.js";
import { HEADER_BYTES, header, readRecords, record, SEGMENT, writeAt } from "./record-file.js";
import type { SegmentStore } from "./store.js";

/** Segments that wait for the end of this process. Their file has no name, so it goes however the process ends. */
export class Spool implements SegmentStore {
  private opening: Promise<FileHandle> | undefined;
  private length = HEADER_BYTES;

  /** The file is made at `path` when it is first needed. Errors name `purpose`. */
  constructor(
    private readonly path: string,
    private readonly purpose: string,
  ) {}

  async save(_state: Uint8Array, segments: readonly Uint8Array[]): Promise<void> {
    const bytes = Buffer.concat(segments.map((segment) => record(SEGMENT, segment)));
    try {
      this.opening ??= open(this.path, "wx+").then((file) => rm(this.path).then(() => file));
      const file = await this.opening;
      await writeAt(file, this.length, bytes);
      await writeAt(file, 0, header(this.length + bytes.length));
      this.length += bytes.length;
    } catch (error) {
      throw writeFault(this.purpose, error);
    }
  }

  async *segments(): AsyncGenerator<Uint8Array> {
    if (!this.opening || this.length === HEADER_BYTES) return;
    for await (const { payload } of readRecords(await this.opening)) yield payload;
  }

  async close(): Promise<void> {
    await this.opening?.then(
      (file) => file.close(),
      () => {},
    );
  }
}
