import type { Log } from "../bus.js";
import type { RunStore, SavedRun } from "../stores/store.js";
import { Archive, type StoredObject } from "./archive.js";
import { persist } from "./failures.js";
import { damaged, Lease } from "./lease.js";
import { showRun } from "./names.js";
import { DamagedObject, type Objects } from "./objects.js";
import { objectsOf, type RunRecord, type Series, segmentObjects } from "./run-record.js";
import type { StatusBoard } from "./run-status.js";
import type { AccessOptions } from "./settings.js";
import { reasonOf, whileLeaving } from "./waiting.js";

const READ_MILLISECONDS = 60_000;
/** A save outwaits any outage, unless the run has been told to end. Then it is given this long. */
const LAST_SAVE_MILLISECONDS = 3000;
const REMINDER_MILLISECONDS = 30_000;

/** Each segment follows its length, in four bytes. */
function joinSegments(segments: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat(
    segments.flatMap((segment) => {
      const length = Buffer.alloc(4);
      length.writeUInt32LE(segment.length);
      return [length, segment];
    }),
  );
}

function* splitSegments(joined: Uint8Array, run: string): Generator<Uint8Array> {
  const view = new DataView(joined.buffer, joined.byteOffset, joined.length);
  for (let at = 0; at < joined.length; ) {
    const end = at + 4 + (at + 4 <= joined.length ? view.getUint32(at, true) : 0);
    if (end > joined.length) throw damaged(run, "a part of it is cut short");
    yield joined.subarray(at + 4, end);
    at = end;
  }
}

function oneMore(segments: readonly Series[], prefix: string): { segments: Series[]; name: string } {
  const count = segments.find((series) => series.prefix === prefix)?.count ?? 0;
  const earlier = segments.filter((series) => series.prefix !== prefix);
  return { segments: [...earlier, { prefix, count: count + 1 }], name: prefix + count };
}

interface Upload extends StoredObject {
  readonly bytes: Uint8Array;
}

interface Held {
  readonly archive: Archive;
  readonly lease: Lease;
}

/**
 * A named run's checkpoint and result. The bytes go into new objects, and one write of the run's record then
 * makes them current, so a crash at any point leaves the last checkpoint whole.
 */
export class JetStreamStore implements RunStore {
  readonly name: string;
  private opening: Promise<Archive> | undefined;
  private held: Held | undefined;
  private closing: Promise<void> | undefined;
  private serial = 0;
  private endedAt = Number.POSITIVE_INFINITY;
  private remindedAt = 0;

  constructor(
    private readonly options: AccessOptions,
    private readonly run: string,
    private readonly board: StatusBoard,
    private readonly log: Log,
    /** Aborts when the run must end, so that a save may no longer wait long for the server. */
    private readonly ending?: AbortSignal,
  ) {
    this.name = showRun(run);
    if (ending?.aborted) this.endedAt = performance.now();
    ending?.addEventListener("abort", () => {
      this.endedAt = performance.now();
    });
  }

  async open(): Promise<SavedRun | undefined> {
    try {
      if (this.closing) throw new Error("The store is closed.");
      this.opening = Archive.connect(this.options, this.log);
      const archive = await this.opening;
      const lease = new Lease(archive, this.run, this.board);
      await lease.take();
      this.held = { archive, lease };
      const { state } = lease.record;
      return state ? { state: await this.read(archive.states, state), segments: this.segments() } : undefined;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  save(state: Uint8Array, segments: readonly Uint8Array[]): Promise<void> {
    return this.commit((archive, record, prefix) => {
      const name = `${prefix}state-${this.serial++}`;
      const change = { state: name, outcome: undefined };
      const uploads = [{ bucket: archive.states, name, bytes: state }];
      if (segments.length === 0) return { uploads, change };
      const added = oneMore(record.segments, `${prefix}segments-`);
      return {
        uploads: [...uploads, { bucket: archive.segments, name: added.name, bytes: joinSegments(segments) }],
        change: { ...change, segments: added.segments },
      };
    });
  }

  keepResult(result: { readonly status: string }): Promise<void> {
    return this.commit(({ states }, _, prefix) => {
      const name = `${prefix}result-${this.serial++}`;
      return {
        uploads: [{ bucket: states, name, bytes: Buffer.from(JSON.stringify(result)) }],
        change: { result: name, outcome: result.status },
      };
    });
  }

  segments(): AsyncIterable<Uint8Array> {
    return this.readSegments(this.holding().lease.record);
  }

  /** Also ends a save that is waiting for the server. Safe to call twice, and before `open`. */
  close(): Promise<void> {
    this.closing ??= this.leave();
    return this.closing;
  }

  private holding(): Held {
    if (!this.held) throw new Error("The store is not open.");
    return this.held;
  }

  private keepsWaiting(reason: string): boolean {
    const now = performance.now();
    if (now - this.remindedAt > REMINDER_MILLISECONDS) {
      this.remindedAt = now;
      this.log.warn({ reason }, "the checkpoint cannot be saved; still trying");
    }
    return now - this.endedAt < LAST_SAVE_MILLISECONDS;
  }

  private async *readSegments(record: RunRecord): AsyncGenerator<Uint8Array> {
    const { segments } = this.holding().archive;
    for (const name of segmentObjects(record)) yield* splitSegments(await this.read(segments, name), this.run);
  }

  private read(bucket: Objects, name: string): Promise<Uint8Array> {
    return persist(this.holding().archive.connection, READ_MILLISECONDS, () =>
      bucket.get(name).catch((error) => {
        throw error instanceof DamagedObject ? damaged(this.run, error.message) : error;
      }),
    );
  }

  private async commit(
    plan: (archive: Archive, record: RunRecord, prefix: string) => { uploads: Upload[]; change: Partial<RunRecord> },
  ): Promise<void> {
    const { archive, lease } = this.holding();
    const insist = <Result>(work: () => Promise<Result>): Promise<Result> =>
      persist(archive.connection, (reason) => this.keepsWaiting(reason), work);
    this.remindedAt = performance.now();
    // Listed before a write that shows the lease to be held, so none of these can be a successor's.
    const leftOver = lease.untidy ? await insist(() => archive.objectsUnder(lease.key)) : [];
    // This settles any write whose fate is unknown, and so frees the names that it would have pointed to.
    await insist(() => lease.write({}));
    const before = lease.record;
    const { uploads, change } = plan(archive, before, `${lease.key}/${lease.holder.id}/`);
    await Promise.all(uploads.map(({ bucket, name, bytes }) => insist(() => bucket.put(name, bytes))));
    await insist(() => lease.write(change));
    lease.untidy = false;

    const current = objectsOf(lease.record);
    const replaced = [before.state, before.result].map((name) => ({ bucket: archive.states, name }));
    for (const { bucket, name } of [...replaced, ...leftOver]) {
      if (!name?.startsWith(lease.key) || current.has(name)) continue;
      await bucket.drop(name).catch((error) => {
        this.log.debug({ reason: reasonOf(error) }, "could not drop an old checkpoint");
        lease.untidy = true;
      });
    }
  }

  private async leave(): Promise<void> {
    const archive = await this.opening?.catch(() => undefined);
    if (this.held && archive?.connection.online) {
      await whileLeaving(this.held.lease.release(), this.ending).catch((error) =>
        this.log.debug({ reason: reasonOf(error) }, "could not give the lease back; it will lapse"),
      );
    }
    await archive?.connection.close();
  }
}
