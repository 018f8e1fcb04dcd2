import type { JetStreamManager, KV } from "nats";
import type { Log } from "../bus.js";
import { Connection } from "./connection.js";
import { persist } from "./failures.js";
import { CHECKPOINT_BUCKET, RUN_BUCKET, SEGMENT_BUCKET } from "./names.js";
import { deleteMessage, Objects, objectStream } from "./objects.js";
import type { AccessOptions } from "./settings.js";
import { MEBIBYTE, managerOf, provideStream, replicated, START_MILLISECONDS } from "./streams.js";
import { oneAtATime } from "./waiting.js";

export interface StoredObject {
  readonly bucket: Objects;
  readonly name: string;
}

/** Creates what is missing. */
function provide(connection: Connection, manager: JetStreamManager): Promise<[KV, Objects, Objects]> {
  const { views } = manager.jetstream();
  // A direct read may come from a replica that lags.
  const settings = { max_bytes: 64 * MEBIBYTE, allow_direct: false };
  const objectsIn = async (bucket: string): Promise<Objects> => {
    await provideStream(connection, manager, objectStream(bucket));
    return new Objects(connection, manager, bucket);
  };
  return Promise.all([
    replicated(connection, (replicas) => views.kv(RUN_BUCKET, { ...settings, replicas })),
    objectsIn(CHECKPOINT_BUCKET),
    objectsIn(SEGMENT_BUCKET),
  ]);
}

/** What outlives a named run: its record in a key-value bucket, and its checkpoint and result as objects. */
export class Archive {
  private constructor(
    readonly connection: Connection,
    readonly manager: JetStreamManager,
    readonly records: KV,
    /** The latest state and the result. */
    readonly states: Objects,
    readonly segments: Objects,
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
    const provided = await persist(connection, START_MILLISECONDS, () => provide(connection, manager));
    return new Archive(connection, manager, ...provided);
  }

  /** A run's objects in both buckets, whether or not its record points to them. */
  async objectsUnder(key: string): Promise<StoredObject[]> {
    const listed: StoredObject[] = [];
    for (const bucket of [this.states, this.segments]) {
      for (const name of await bucket.names()) if (name.startsWith(key)) listed.push({ bucket, name });
    }
    return listed;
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
