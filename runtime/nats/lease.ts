// A run's lease is its record's revision. The holder writes the record every second, always by compare-and-set;
// whoever sees it stand still may take it over, and the old holder's next write then fails.

import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import type { KvEntry } from "nats";
import { InputError } from "../../core/errors.js";
import { printable } from "../../core/wording.js";
import { ClusterError } from "../bus.js";
import type { Archive } from "./archive.js";
import { apiCode, persist } from "./failures.js";
import { runKey, showRun } from "./names.js";
import { asHolder, emptyRecord, type Holder, parseRecord, type RunRecord } from "./run-record.js";
import { parseFields, type StatusBoard } from "./run-status.js";
import { START_MILLISECONDS } from "./streams.js";
import { oneAtATime, pause, reasonOf } from "./waiting.js";

const RENEW_MILLISECONDS = 1000;
const LAPSE_MILLISECONDS = 4000;
/** A record this old by the server's clock is not watched first. The margin is for clocks that differ. */
const LONG_LAPSED_MILLISECONDS = 300_000;
/** One write may have been on its way when the holder was killed. */
const SIGNS_OF_LIFE = 2;
const LOOK_MILLISECONDS = 100;
/** The server's code for a compare-and-set that lost. */
const WRONG_REVISION = 10071;

export function damaged(name: string, how: string): InputError {
  return new InputError(
    `The checkpoint of ${showRun(name)} is damaged: ${how}. It was left as it is. ` +
      'Choose another name, or remove it with "interdict forget".',
  );
}

function holderOf(entry: KvEntry | null): Holder | undefined {
  return entry ? asHolder(parseFields(entry.string()).holder) : undefined;
}

export class Lease {
  readonly key: string;
  readonly holder: Holder = { id: randomBytes(8).toString("hex"), host: hostname(), pid: process.pid };
  /** The record as it was last known to be written. */
  record: RunRecord;
  /** The run may have objects that nothing points to, as when the last holder was killed. */
  untidy = false;
  private revision = 0;
  private held = false;
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly archive: Archive,
    private readonly name: string,
    /** Every write of the record takes its status along. */
    private readonly board?: StatusBoard,
  ) {
    this.key = runKey(name);
    this.record = emptyRecord(name);
  }

  /**
   * Waits for a dead holder's lease to lapse. Throws an `InputError` if a live one has it, or if the record is
   * damaged and `overwrite` is false. Gives whether there was a record.
   */
  async take(overwrite = false): Promise<boolean> {
    const { connection, records } = this.archive;
    const existed = await persist(connection, START_MILLISECONDS + LAPSE_MILLISECONDS, async () => {
      const entry = await this.whenFree();
      const found = entry?.operation === "PUT";
      const record = found ? parseRecord(entry.string()) : emptyRecord(this.name);
      if (!record && !overwrite) throw damaged(this.name, "its record cannot be read, or is of another version");
      this.untidy = record?.holder !== undefined;
      this.record = { ...(record ?? emptyRecord(this.name)), holder: this.holder };
      this.revision = await records.put(this.key, JSON.stringify(this.record), { previousSeq: entry?.revision ?? 0 });
      return found;
    });
    this.held = true;
    const renew = oneAtATime(async () => {
      if (!this.held || !connection.online) return;
      await this.write({}).catch((error) => connection.log.debug({ reason: reasonOf(error) }, "no lease renewal"));
    });
    connection.every(RENEW_MILLISECONDS, () => void renew());
    return existed;
  }

  /**
   * One attempt to change the record. Throws a `ClusterError` if the lease is lost. After any other failure the
   * change may or may not have been made, until a later write settles it.
   */
  write(change: Partial<RunRecord>): Promise<void> {
    return this.inTurn(() => this.compareAndSet(change));
  }

  /** A record that points to nothing is removed. */
  release(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.held) return;
      await this.compareAndSet({ holder: undefined });
      this.held = false;
      if (!this.record.state && !this.record.result) await this.archive.removeRecord(this.revision);
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.lastWrite.then(work);
    this.lastWrite = done.catch(() => undefined);
    return done;
  }

  private async compareAndSet(change: Partial<RunRecord>): Promise<void> {
    const { records } = this.archive;
    const record = { ...this.record, status: this.board?.read() ?? this.record.status, ...change };
    while (this.held) {
      try {
        this.revision = await records.put(this.key, JSON.stringify(record), { previousSeq: this.revision });
        this.record = record;
        return;
      } catch (error) {
        if (apiCode(error) !== WRONG_REVISION) {
          void this.archive.repair();
          throw error;
        }
        if (!(await this.catchUp())) throw error;
      }
    }
    throw new ClusterError(`Another coordinator has taken over ${showRun(this.name)}.`);
  }

  /** Finds out why a compare-and-set lost. Gives false if the server shows no reason. */
  private async catchUp(): Promise<boolean> {
    const { records, connection } = this.archive;
    const entry = await records.get(this.key);
    const revision = entry?.revision ?? 0;
    if (entry && holderOf(entry)?.id !== this.holder.id) this.held = false;
    else if (revision === this.revision) return false;
    // Either an earlier write was made although its answer never came, or the record has gone.
    if (!entry) connection.log.warn({ run: this.name }, "the server has lost the checkpoint; saving it anew");
    this.revision = revision;
    return true;
  }

  private async whenFree(): Promise<KvEntry | null> {
    let watched: { revision: number; since: number; changes: number } | undefined;
    for (;;) {
      const entry = await this.archive.records.get(this.key);
      const holder = holderOf(entry);
      if (!entry || !holder || holder.id === this.holder.id) return entry;
      if (Date.now() - entry.created.getTime() > LONG_LAPSED_MILLISECONDS) return entry;
      if (watched?.revision !== entry.revision) {
        watched = { revision: entry.revision, since: performance.now(), changes: watched ? watched.changes + 1 : 0 };
      }
      if (watched.changes >= SIGNS_OF_LIFE) {
        throw new InputError(
          `A live coordinator holds ${showRun(this.name)}: process ${holder.pid} on ${printable(holder.host)}. ` +
            "Stop it first, or choose another name.",
        );
      }
      if (performance.now() - watched.since > LAPSE_MILLISECONDS) return entry;
      await pause(LOOK_MILLISECONDS);
    }
  }
}
