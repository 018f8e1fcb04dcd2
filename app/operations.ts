// Looking at a cluster and tidying it. All of these throw an `InputError` or a `ClusterError`.

import { ClusterError, SILENT } from "../runtime/bus.js";
import type { Connection } from "../runtime/nats/connection.js";
import type { AccessOptions } from "../runtime/nats/settings.js";
import type { ClusterStatus } from "../runtime/nats/survey.js";
import { pause } from "../runtime/nats/waiting.js";
import { type ClusterOptions, checkRunName } from "./cluster.js";

export type { CampaignSummary, ClusterStatus, NodeSummary, QueueSummary, RunSummary } from "../runtime/nats/survey.js";

const WATCH_MILLISECONDS = 1000;
const LOOKS_A_WRITE = 10;

async function connect(options: ClusterOptions): Promise<Connection> {
  checkRunName(options.run);
  const { Connection } = await import("../runtime/nats/connection.js");
  return Connection.open(options, "coordinator", SILENT);
}

/** The runs, the live nodes and the queues. With `run`, only that run, and its latest result. */
export async function clusterStatus(options: ClusterOptions): Promise<ClusterStatus> {
  const { survey } = await import("../runtime/nats/survey.js");
  const connection = await connect(options);
  return survey(connection, options.run).finally(() => connection.close());
}

/** Gives the status every second until the signal aborts. After the first, an outage gives its error in place. */
export async function* watchCluster(
  options: ClusterOptions & { signal: AbortSignal },
): AsyncGenerator<ClusterStatus | ClusterError> {
  const { run, signal } = options;
  const { survey } = await import("../runtime/nats/survey.js");
  const connection = await connect(options);
  const stop = (): void => void connection.close();
  signal.addEventListener("abort", stop);
  try {
    let trouble: string | undefined;
    for (let looks = 0; !signal.aborted; looks++) {
      try {
        if (!connection.online) throw new ClusterError(`NATS at ${connection.server} is away. Reconnecting.`);
        const status = await survey(connection, run, trouble !== undefined || looks % LOOKS_A_WRITE === 0);
        trouble = status.trouble;
        yield status;
      } catch (error) {
        if (signal.aborted) return;
        if (connection.closed.aborted) throw connection.closed.reason;
        if (looks === 0 || !(error instanceof ClusterError)) throw error;
        yield error;
      }
      await pause(WATCH_MILLISECONDS, signal);
    }
  } finally {
    signal.removeEventListener("abort", stop);
    await connection.close();
  }
}

/**
 * Removes a named run's checkpoint and result. For a campaign it removes those of all its rows, and gives their number.
 * A name that is unknown or still running is an `InputError`.
 */
export async function forgetRun(run: string, options: AccessOptions): Promise<number | undefined> {
  const [{ Archive }, { forget }] = await Promise.all([
    import("../runtime/nats/archive.js"),
    import("../runtime/nats/forget.js"),
  ]);
  const connection = await connect({ ...options, run });
  try {
    return await forget(await Archive.open(connection), run);
  } finally {
    await connection.close();
  }
}
