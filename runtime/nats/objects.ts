import { createHash } from "node:crypto";
import {
  DiscardPolicy,
  headers,
  type JetStreamManager,
  JsHeaders,
  type MsgHdrs,
  nuid,
  type StoredMsg,
  type StreamConfig,
} from "nats";
import type { Connection } from "./connection.js";
import { apiCode, isFull } from "./failures.js";
import { Pace, STALL_MILLISECONDS } from "./pace.js";
import { asNumber, asText, parseFields } from "./run-status.js";
import { countsIn, HOUR, ifFound } from "./streams.js";

/** A chunk is read in one piece, on however slow a link. */
const CHUNK_BYTES = 2 ** 17;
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

/** What an object's last message says of its chunks. */
interface Upload {
  /** Names the chunks' subject. */
  readonly copy: string;
  readonly chunks: number;
  readonly digest: string;
  readonly revision: number;
}

function paddedBase64Url(bytes: Buffer): string {
  return bytes.toString("base64").replaceAll("+", "-").replaceAll("/", "_");
}

/** The message replaces all earlier ones of its subject. */
function rollup(): MsgHdrs {
  const label = headers();
  label.set(JsHeaders.RollupHdr, JsHeaders.RollupValueSubject);
  return label;
}

export function objectStream(bucket: string): Partial<StreamConfig> & { name: string } {
  const subjects = [`$O.${bucket}.C.>`, `$O.${bucket}.M.>`];
  return { name: `OBJ_${bucket}`, subjects, allow_direct: true, allow_rollup_hdrs: true, discard: DiscardPolicy.New };
}

/**
 * One of JetStream's object stores, in the layout that every NATS client reads. The client's own store will not do:
 * it sends all chunks at once under one time limit, waits for ever for a chunk that is missing, makes its stream with
 * a field that servers refuse from 2.12, and purges.
 *
 * When a clustered server such as 2.9.10 restarts, it replays the purge of one subject as a purge of the whole stream
 * (https://github.com/nats-io/nats-server/issues/4196), which would take every checkpoint.
 */
export class Objects {
  private readonly stream: string;

  constructor(
    private readonly connection: Connection,
    private readonly manager: JetStreamManager,
    private readonly bucket: string,
  ) {
    this.stream = objectStream(bucket).name;
  }

  /** Goes on for as long as the server takes chunks. */
  async put(name: string, bytes: Uint8Array): Promise<void> {
    const { connection, manager, bucket } = this;
    const old = await this.uploadOf(name);
    const copy = nuid.next();
    const subject = this.chunkSubject(copy);
    const size = Math.min(CHUNK_BYTES, connection.maxPayload);
    const hash = createHash("sha256");
    let chunks = 0;
    const send = (portion: Uint8Array): Promise<unknown> => {
      const stored: Promise<unknown>[] = [];
      for (let at = 0; at < portion.length; at += size, chunks++) {
        stored.push(
          manager.jetstream().publish(subject, portion.subarray(at, at + size), { timeout: STALL_MILLISECONDS }),
        );
      }
      hash.update(portion);
      return connection.unlessStalled(Promise.all(stored));
    };
    try {
      await new Pace().carry(bytes, send);
    } catch (error) {
      if (connection.online) await this.clear(subject).catch(() => undefined);
      throw error;
    }
    const digest = `SHA-256=${paddedBase64Url(hash.digest())}`;
    const info = { bucket, name, nuid: copy, size: bytes.length, chunks, digest, mtime: new Date(), deleted: false };
    await manager.jetstream().publish(this.infoSubject(name), JSON.stringify(info), { headers: rollup() });
    if (old) await this.clear(this.chunkSubject(old.copy)).catch(() => undefined);
  }

  /** Throws a `DamagedObject`, or whatever kept the server from answering. */
  async get(name: string): Promise<Uint8Array> {
    const { connection } = this;
    const upload = await this.uploadOf(name);
    if (!upload) throw new DamagedObject("a part of it is missing");
    const patient = await connection.client.jetstreamManager({ timeout: STALL_MILLISECONDS, checkAPI: false });
    const hash = createHash("sha256");
    const chunks: Uint8Array[] = [];
    for (let next = 1; chunks.length < upload.chunks; ) {
      const chunk = await connection.unlessStalled(this.firstOf(this.chunkSubject(upload.copy), next, patient));
      if (!chunk) throw new DamagedObject("a part of it is incomplete");
      const { data } = chunk;
      hash.update(data);
      chunks.push(data);
      next = chunk.seq + 1;
    }
    const isIntact = hash.digest().equals(Buffer.from(upload.digest.replace("SHA-256=", ""), "base64url"));
    if (!isIntact) throw new DamagedObject("a part of it differs from its checksum");
    return Buffer.concat(chunks);
  }

  /** It leaves no marker. */
  async drop(name: string): Promise<void> {
    const upload = await this.uploadOf(name);
    if (!upload) return;
    await this.clear(this.chunkSubject(upload.copy));
    await deleteMessage(this.manager, this.stream, upload.revision);
  }

  async names(): Promise<string[]> {
    const prefix = `$O.${this.bucket}.M.`;
    const subjects = Object.keys(await countsIn(this.manager, this.stream, `${prefix}>`));
    return subjects.map((subject) => Buffer.from(subject.slice(prefix.length), "base64url").toString());
  }

  /** Drops the chunks of uploads that were cut off. They carry no name, so only their age tells them from live ones. */
  async dropUnfinished(olderThan: number = HOUR): Promise<void> {
    const unnamed = new Set(Object.keys(await countsIn(this.manager, this.stream, this.chunkSubject(">"))));
    for (const name of await this.names()) unnamed.delete(this.chunkSubject((await this.uploadOf(name))?.copy ?? ""));
    for (const subject of unnamed) {
      const newest = await ifFound(this.manager.streams.getMessage(this.stream, { last_by_subj: subject }));
      const last = newest ?? (await this.firstOf(subject));
      if (last && Date.now() - last.time.getTime() >= olderThan) await this.clear(subject);
    }
  }

  private async uploadOf(name: string): Promise<Upload | undefined> {
    const message = await ifFound(
      this.manager.streams.getMessage(this.stream, { last_by_subj: this.infoSubject(name) }),
    );
    if (!message) return undefined;
    const fields = parseFields(message.string());
    const copy = /^\w+$/.exec(asText(fields.nuid) ?? "")?.[0] ?? "none";
    return { copy, chunks: asNumber(fields.chunks) ?? 0, digest: asText(fields.digest) ?? "", revision: message.seq };
  }

  private infoSubject(name: string): string {
    return `$O.${this.bucket}.M.${paddedBase64Url(Buffer.from(name))}`;
  }

  private chunkSubject(copy: string): string {
    return `$O.${this.bucket}.C.${copy}`;
  }

  /** Removes a subject's messages. */
  private async clear(subject: string): Promise<void> {
    const { manager, stream } = this;
    // An empty message replaces them all at once. A full server refuses it, and then they go one by one.
    await manager
      .jetstream()
      .publish(subject, undefined, { headers: rollup() })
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
  private firstOf(subject: string, from = 1, { streams } = this.manager): Promise<StoredMsg | undefined> {
    const request = { seq: from, next_by_subj: subject };
    return ifFound(streams.getMessage(this.stream, request));
  }
}
