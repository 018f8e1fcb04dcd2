import type { JetStreamManager, ObjectStore } from "nats";
import { apiCode } from "./failures.js";
import { countsIn, HOUR, ifFound } from "./streams.js";
import { within } from "./waiting.js";

export const UPLOAD_MILLISECONDS = 120_000;
const CHUNK_MILLISECONDS = 5000;
/** The server's codes for deleting a message that has just gone. */
const ALREADY_DELETED = [10043, 10057];

/** The object is missing, incomplete, or differs from its digest. Reading it again would not help. */
export class DamagedObject extends Error {}

/** Does nothing if the message has gone already. */
export async function deleteMessage({ streams }: JetStreamManager, stream: string, sequence: number): Promise<void> {
  await ifFound(streams.deleteMessage(stream, sequence, false)).catch((error) => {
    if (!ALREADY_DELETED.includes(apiCode(error))) throw error;
  });
}

/** One of JetStream's object stores, with reads that cannot hang and deletions that leave no marker. */
export class Objects {
  private readonly stream: string;

  constructor(
    private readonly manager: JetStreamManager,
    private readonly store: ObjectStore,
    private readonly bucket: string,
  ) {
    this.stream = `OBJ_${bucket}`;
  }

  /** Names the upload that the store holds under the name. It is empty if there is none. */
  async copyOf(name: string): Promise<string> {
    const info = await this.store.info(name);
    return info && !info.deleted ? info.nuid : "";
  }

  async put(name: string, bytes: Uint8Array): Promise<void> {
    // The client sends all chunks at once, so the last one's wait grows with the size.
    const timeout = Math.min(UPLOAD_MILLISECONDS, CHUNK_MILLISECONDS + Math.round(bytes.length / 2000));
    await this.store.putBlob({ name }, bytes, { timeout });
  }

  /** Throws a `DamagedObject`, or whatever kept the server from answering. */
  async get(name: string): Promise<Uint8Array> {
    const object = await this.store.get(name);
    if (!object) throw new DamagedObject("a part of it is missing");
    // The same failure comes from the reader.
    object.error.catch(() => undefined);
    const reader = object.data.getReader();
    const chunks: Uint8Array[] = [];
    try {
      // The client would wait for ever for a chunk that is not there.
      const subject = this.chunkSubject(object.info.nuid);
      const stored = (await countsIn(this.manager, this.stream, subject))[subject] ?? 0;
      if (stored !== object.info.chunks) throw new DamagedObject("a part of it is incomplete");
      for (;;) {
        const { done, value } = await within(CHUNK_MILLISECONDS, reader.read());
        if (done) return Buffer.concat(chunks);
        chunks.push(value);
      }
    } catch (error) {
      const differs = /digests do not match/.test(String(error));
      throw differs ? new DamagedObject("a part of it differs from its checksum") : error;
    } finally {
      reader.cancel().catch(() => undefined);
    }
  }

  async drop(name: string): Promise<void> {
    const info = await this.store.info(name);
    if (!info) return;
    await this.purge(this.chunkSubject(info.nuid));
    await deleteMessage(this.manager, this.stream, info.revision);
  }

  async names(): Promise<string[]> {
    const prefix = `$O.${this.bucket}.M.`;
    const subjects = Object.keys(await countsIn(this.manager, this.stream, `${prefix}>`));
    return subjects.map((subject) => Buffer.from(subject.slice(prefix.length), "base64url").toString());
  }

  /** Drops the chunks of uploads that were cut off. They carry no name, so only their age tells them from live ones. */
  async dropUnfinished(olderThan: number = HOUR): Promise<void> {
    const unnamed = new Set(Object.keys(await countsIn(this.manager, this.stream, this.chunkSubject(">"))));
    for (const name of await this.names()) unnamed.delete(this.chunkSubject(await this.copyOf(name)));
    for (const subject of unnamed) {
      const last = await ifFound(this.manager.streams.getMessage(this.stream, { last_by_subj: subject }));
      if (last && Date.now() - last.time.getTime() >= olderThan) await this.purge(subject);
    }
  }

  private chunkSubject(copy: string): string {
    return `$O.${this.bucket}.C.${copy}`;
  }

  private async purge(filter: string): Promise<void> {
    await this.manager.streams.purge(this.stream, { filter });
  }
}
