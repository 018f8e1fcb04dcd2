import type { JetStreamManager, KV, ObjectStore } from "nats";
import type { Log } from "../bus.js";
import { Connection } from "./connection.js";
import { persist } from "./failures.js";
import { CHECKPOINT_BUCKET, RUN_BUCKET } from "./names.js";
import { deleteMessage, Objects } from "./objects.js";
import type { AccessOptions } from "./settings.js";
import { MEBIBYTE, managerOf, replicated, START_MILLISECONDS } from "./streams.js";
import { oneAtATime } from "./waiting.js";

/** Creates what is missing. */
function provide(connection: Connection, manager: JetStreamManager): Promise<[KV, ObjectStore]> {
  const { views } = manager.jetstream();
  // A direct read may come from a replica that lags.
  const settings = { max_bytes: 64 * MEBIBYTE, allow_direct: false };
  return Promise.all([
    replicated(connection, (replicas) => views.kv(RUN_BUCKET, { ...settings, replicas })),
    replicated(connection, (replicas) => views.os(CHECKPOINT_BUCKET, { replicas })),
  ]);
}

/** What outlives a named run: its record in a key-value bucket, and its checkpoint and result as objects. */
export class Archive {
  private constructor(
    readonly connection: Connection,
    private readonly manager: JetStreamManager,
    readonly records: KV,
    readonly objects: Objects,
  ) {}

  /** It has a connection of its own, so that a large checkpoint delays no task. Throws a `ClusterError`. */
  static async connect(options: AccessOptions, log: Log): Promise<Archive> {
    const connection = await Connection.open(options, "coordinator", log);
    try {
      return await Archive.open(connection);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  static async open(connection: Connection): Promise<Archive> {
    const manager = await managerOf(connection);
    const [records, objects] = await persist(connection, START_MILLISECONDS, () => provide(connection, manager));
    return new Archive(connection, manager, records, new Objects(manager, objects, CHECKPOINT_BUCKET));
  }

  /** Call after a failure: a server that has lost its data needs the buckets again. Never rejects. */
  readonly repair = oneAtATime(async (): Promise<void> => {
    await provide(this.connection, this.manager).catch(() => undefined);
  });

  /** Removes a record without leaving a marker, unless it has been written again since that revision. */
  removeRecord(revision: number): Promise<void> {
    return deleteMessage(this.manager, `KV_${RUN_BUCKET}`, revision);
  }
}
