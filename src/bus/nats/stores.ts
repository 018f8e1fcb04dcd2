import {
  AckPolicy,
  DiscardPolicy,
  ErrorCode,
  type JetStreamClient,
  type JetStreamManager,
  type JetStreamManagerOptions,
  type KV,
  type NatsError,
  nanos,
  type ObjectStore,
  RetentionPolicy,
  StorageType,
} from "nats";
import { ClusterError } from "../bus.js";
import { type Connection, explain } from "./connection.js";
import { GRAPH_BUCKET, LIVE_BUCKET, NODE_ROLES, subjects, TASK_STREAM } from "./names.js";
import { oneAtATime, pause, reasonOf } from "./waiting.js";

/** A task whose node has been silent for this long goes to another. */
export const ACK_WAIT_MILLISECONDS = 3000;
/** A node or a run that has not announced itself for this long is gone. */
export const LIVE_MILLISECONDS = 5000;

const MEBIBYTE = 2 ** 20;
const HOUR = 3_600_000;
const MOST_QUEUED_TASKS = 100_000;
const MOST_REPLICAS = 3;
const CHECK_MILLISECONDS = 15_000;
/** Long enough for a cluster to elect its leaders. */
const START_MILLISECONDS = 12_000;
const API: JetStreamManagerOptions = { timeout: 2000, checkAPI: false };

/** The server's codes for too few peers, too few resources, and replicas outside a cluster. */
const CANNOT_REPLICATE = [10005, 10023, 10074];
/** Its codes for JetStream being off for the account, and for the server. */
const NO_JETSTREAM = [10039, 10076];

export function apiCode(error: unknown): number {
  return (error as NatsError).api_error?.err_code ?? 0;
}

export function isNotFound(error: unknown): boolean {
  return (error as NatsError).api_error?.code === 404;
}

async function unlessFound(find: Promise<unknown>, create: () => Promise<unknown>): Promise<void> {
  try {
    await find;
  } catch (error) {
    if (!isNotFound(error)) throw error;
    await create();
  }
}

/** Makes a stream with as many replicas as the cluster can give it. */
async function replicated<Made>(connection: Connection, make: (replicas: number) => Promise<Made>): Promise<Made> {
  for (let replicas = connection.client.info?.cluster ? MOST_REPLICAS : 1; ; replicas--) {
    try {
      return await make(replicas);
    } catch (error) {
      if (replicas === 1 || !CANNOT_REPLICATE.includes(apiCode(error))) throw error;
    }
  }
}

async function provideQueue(connection: Connection, manager: JetStreamManager): Promise<void> {
  const create = (replicas: number): Promise<unknown> =>
    manager.streams.add({
      name: TASK_STREAM,
      subjects: [subjects.task("*", "*", "*")],
      retention: RetentionPolicy.Workqueue,
      storage: StorageType.File,
      discard: DiscardPolicy.Old,
      max_msgs: MOST_QUEUED_TASKS,
      max_bytes: 256 * MEBIBYTE,
      max_age: nanos(HOUR),
      duplicate_window: nanos(10_000),
      num_replicas: replicas,
    });
  await unlessFound(manager.streams.info(TASK_STREAM), () => replicated(connection, create));
  const consumers = NODE_ROLES.map((role) =>
    unlessFound(manager.consumers.info(TASK_STREAM, role), () =>
      manager.consumers.add(TASK_STREAM, {
        durable_name: role,
        filter_subject: subjects.task(role, "*", "*"),
        ack_policy: AckPolicy.Explicit,
        ack_wait: nanos(ACK_WAIT_MILLISECONDS),
        // The defaults would cap a role at 512 idle workers and 1,000 busy ones.
        max_waiting: MOST_QUEUED_TASKS,
        max_ack_pending: MOST_QUEUED_TASKS,
      }),
    ),
  );
  await Promise.all(consumers);
}

/** Creates what is missing. Every party does this, so they may start in any order. */
async function provide(connection: Connection, manager: JetStreamManager): Promise<[KV, ObjectStore]> {
  const { views } = manager.jetstream();
  const republish = { src: subjects.liveStored(">"), dest: subjects.liveChanged(">") };
  const [live, graphs] = await Promise.all([
    replicated(connection, (replicas) =>
      views.kv(LIVE_BUCKET, { replicas, ttl: LIVE_MILLISECONDS, max_bytes: 16 * MEBIBYTE, republish }),
    ),
    // The age limit clears up after a coordinator that was killed. A live one uploads again when asked.
    replicated(connection, (replicas) => views.os(GRAPH_BUCKET, { replicas, ttl: nanos(HOUR) })),
    provideQueue(connection, manager),
  ]);
  return [live, graphs];
}

/** Whether waiting could help, as it does while a cluster has no leader. */
function mayPass(connection: Connection, error: unknown): boolean {
  const { code, api_error } = error as NatsError;
  if (api_error) return api_error.code === 503 && !NO_JETSTREAM.includes(apiCode(error));
  return code === ErrorCode.Timeout || (code === ErrorCode.NoResponders && !!connection.client.info?.jetstream);
}

/** What the transport keeps in JetStream. Whatever vanishes is made again, and these handles stay valid. */
export class Stores {
  readonly jetStream: JetStreamClient;

  private constructor(
    readonly connection: Connection,
    readonly manager: JetStreamManager,
    readonly live: KV,
    readonly graphs: ObjectStore,
  ) {
    this.jetStream = manager.jetstream();
    connection.onReconnect(() => void this.repair());
    connection.every(CHECK_MILLISECONDS, () => void this.repair());
  }

  /** Takes the connection over: if this throws its `ClusterError`, the connection is closed. */
  static async open(connection: Connection): Promise<Stores> {
    const manager = await connection.client.jetstreamManager({ ...API });
    const deadline = performance.now() + START_MILLISECONDS;
    for (;;) {
      try {
        return new Stores(connection, manager, ...(await provide(connection, manager)));
      } catch (error) {
        if (mayPass(connection, error) && performance.now() < deadline) {
          await pause(250);
          continue;
        }
        await connection.close();
        if ((error as NatsError).code !== ErrorCode.NoResponders && !NO_JETSTREAM.includes(apiCode(error))) {
          throw explain(connection.server, error);
        }
        throw new ClusterError(`NATS at ${connection.server} offers no JetStream. Start it with --jetstream.`);
      }
    }
  }

  /** Call after any failure. Never rejects. */
  readonly repair = oneAtATime(async (): Promise<void> => {
    if (!this.connection.online) return;
    try {
      await provide(this.connection, this.manager);
      await this.addReplicas();
    } catch (error) {
      if (this.connection.online) this.connection.log.warn({ reason: reasonOf(error) }, "JetStream is not ready");
    }
  });

  /** The subjects that match the filter and hold a message. */
  async subjectsIn(stream: string, filter: string): Promise<string[]> {
    const { state } = await this.manager.streams.info(stream, { subjects_filter: filter });
    return Object.keys(state.subjects ?? {});
  }

  /** Streams that were made while the cluster was smaller grow with it. */
  private async addReplicas(): Promise<void> {
    const wanted = Math.min(MOST_REPLICAS, this.connection.client.info?.connect_urls?.length ?? 1);
    if (wanted === 1) return;
    for (const stream of [TASK_STREAM, `KV_${LIVE_BUCKET}`, `OBJ_${GRAPH_BUCKET}`]) {
      const { config } = await this.manager.streams.info(stream);
      if (config.num_replicas >= wanted) continue;
      await this.manager.streams.update(stream, { num_replicas: wanted }).catch((error) => {
        // One server with several addresses is listed several times.
        if (!CANNOT_REPLICATE.includes(apiCode(error))) throw error;
      });
    }
  }
}
