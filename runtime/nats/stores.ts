import {
  AckPolicy,
  DiscardPolicy,
  type JetStreamClient,
  type JetStreamManager,
  type KV,
  nanos,
  RetentionPolicy,
  StorageType,
} from "nats";
import type { Connection } from "./connection.js";
import { persist } from "./failures.js";
import {
  CHECKPOINT_BUCKET,
  LIVE_BUCKET,
  NODE_ROLES,
  RUN_BUCKET,
  SEGMENT_BUCKET,
  subjects,
  TASK_STREAM,
} from "./names.js";
import {
  addReplicas,
  HOUR,
  ifFound,
  MEBIBYTE,
  managerOf,
  provideStream,
  replicated,
  START_MILLISECONDS,
} from "./streams.js";
import { oneAtATime, reasonOf } from "./waiting.js";

/** A task whose node has been silent for this long goes to another. */
export const ACK_WAIT_MILLISECONDS = 3000;
/** A node or a run that has not announced itself for this long is gone. */
export const LIVE_MILLISECONDS = 5000;

const MOST_QUEUED_TASKS = 100_000;
/** Every idle thread of every node notices a failure, and they must not swamp a server that is recovering. */
const REPAIR_GAP_MILLISECONDS = 1000;
const STREAMS = [
  TASK_STREAM,
  `KV_${LIVE_BUCKET}`,
  `KV_${RUN_BUCKET}`,
  `OBJ_${CHECKPOINT_BUCKET}`,
  `OBJ_${SEGMENT_BUCKET}`,
];

async function provideQueue(connection: Connection, manager: JetStreamManager): Promise<void> {
  const { consumers } = manager;
  await provideStream(connection, manager, {
    name: TASK_STREAM,
    subjects: [subjects.task("*", "*", "*")],
    retention: RetentionPolicy.Workqueue,
    storage: StorageType.File,
    discard: DiscardPolicy.Old,
    max_msgs: MOST_QUEUED_TASKS,
    max_bytes: 256 * MEBIBYTE,
    max_age: nanos(HOUR),
    duplicate_window: nanos(10_000),
  });
  const provideConsumer = async (role: string): Promise<void> => {
    if (await ifFound(consumers.info(TASK_STREAM, role))) return;
    await consumers.add(TASK_STREAM, {
      durable_name: role,
      filter_subject: subjects.task(role, "*", "*"),
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ACK_WAIT_MILLISECONDS),
      // The defaults would cap a role at 512 idle workers and 1,000 busy ones.
      max_waiting: MOST_QUEUED_TASKS,
      max_ack_pending: MOST_QUEUED_TASKS,
    });
  };
  await Promise.all(NODE_ROLES.map(provideConsumer));
}

/** Creates what is missing. Every party does this, so they may start in any order. */
async function provide(connection: Connection, manager: JetStreamManager): Promise<KV> {
  const { views } = manager.jetstream();
  const republish = { src: subjects.liveStored(">"), dest: subjects.liveChanged(">") };
  const [live] = await Promise.all([
    replicated(connection, (replicas) =>
      views.kv(LIVE_BUCKET, { replicas, ttl: LIVE_MILLISECONDS, max_bytes: 16 * MEBIBYTE, republish }),
    ),
    provideQueue(connection, manager),
  ]);
  return live;
}

/** What the transport keeps in JetStream. Whatever vanishes is made again, and these handles stay valid. */
export class Stores {
  readonly jetStream: JetStreamClient;
  private ready = true;
  private repairedAt = Number.NEGATIVE_INFINITY;

  private constructor(
    readonly connection: Connection,
    readonly manager: JetStreamManager,
    readonly live: KV,
  ) {
    this.jetStream = manager.jetstream();
    connection.onReconnect(() => void this.repair());
  }

  /** Takes the connection over: if this throws its `ClusterError`, the connection is closed. */
  static async open(connection: Connection): Promise<Stores> {
    try {
      const manager = await managerOf(connection);
      const provided = await persist(connection, START_MILLISECONDS, () => provide(connection, manager));
      return new Stores(connection, manager, provided);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  /** Call after any failure. Never rejects. */
  readonly repair = oneAtATime(async (): Promise<void> => {
    if (!this.connection.online || performance.now() - this.repairedAt < REPAIR_GAP_MILLISECONDS) return;
    this.repairedAt = performance.now();
    try {
      await provide(this.connection, this.manager);
      if (!this.ready) this.connection.log.info({}, "JetStream is ready again");
      this.ready = true;
    } catch (error) {
      if (!this.ready || !this.connection.online) return;
      this.ready = false;
      this.connection.log.warn({ reason: reasonOf(error) }, "JetStream is not ready; waiting for it");
    }
  });

  /** Gives every stream as many replicas as the cluster now allows. Never rejects. */
  readonly spread = oneAtATime(async (): Promise<void> => {
    if (!this.connection.online) return;
    await addReplicas(this.connection, this.manager, STREAMS).catch((error) =>
      this.connection.log.debug({ reason: reasonOf(error) }, "could not add replicas"),
    );
  });
}
