import { headers, type JetStreamManager, JsHeaders, type ObjectStore, type StoredMsg } from "nats";
import { apiCode, isFull } from "./failures.js";
import { countsIn, HOUR, ifFound } from "./streams.js";
import { within } from "./waiting.js";

const UPLOAD_MILLISECONDS = 120_000;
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

/**
 * One of JetStream's object stores, with reads that cannot hang and deletions that leave no marker.
 *
 * It never purges. When a clustered server such as 2.9.10 restarts, it replays the purge of one subject as a purge
 * of the whole stream (https://github.com/nats-io/nats-server/issues/4196), which would take every checkpoint.
 */
export class Objects {
  private readonly stream: string;

  constructor(
    private readonly manager: JetStreamManager,
    private readonly store: ObjectStore,
    private readonly bucket: string,
  ) {
    this.stream = `OBJ_${bucket}`;
    // The client purges by itself, after an upload that fails or replaces another, and has no option against it.
    const { streams } = (store as unknown as { jsm: JetStreamManager }).jsm;
    streams.purge = async (_, options) => {
      if (options?.filter) await this.clear(options.filter);
      return { success: true, purged: 0 };
    };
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
    await this.clear(this.chunkSubject(info.nuid));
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
      const first = await this.firstOf(subject);
      if (first && Date.now() - first.time.getTime() >= olderThan) await this.clear(subject);
    }
  }

  private chunkSubject(copy: string): string {
    return `$O.${this.bucket}.C.${copy}`;
  }

  /** Removes a subject's messages. */
  private async clear(subject: string): Promise<void> {
    const { manager, stream } = this;
    const rollup = headers();
    rollup.set(JsHeaders.RollupHdr, JsHeaders.RollupValueSubject);
    // An empty message replaces them all at once. A full server refuses it, and then they go one by one.
    await manager
      .jetstream()
      .publish(subject, undefined, { headers: rollup })
      .catch((error) => {
        if (!isFull(error)) throw error;
      });
    for (let deleted = 0; ; ) {
      const first = await this.firstOf(subject);
      if (!first || first.seq === deleted) return;
      await deleteMessage(manager, stream, first.seq);
      deleted = first.seq;
    }
  }

  /** Asking for the last would not do: once that is deleted, a 2.9 server finds none of the others. */
  private firstOf(subject: string): Promise<StoredMsg | undefined> {
    const request = { seq: 1, next_by_subj: subject };
    return ifFound(this.manager.streams.getMessage(this.stream, request));
  }
}
