import { randomBytes } from "node:crypto";
import { InputError } from "../core/errors.js";
import type { Log, NodeRole } from "../runtime/bus.js";
import { RUNS_KEPT } from "../runtime/executor.js";
import { MemoryLimit } from "../runtime/memory.js";
import { type MonitorOptions, openMonitor } from "../runtime/metrics/monitor.js";
import { MOST_NODE_WORKERS } from "../runtime/nats/limits.js";
import type { AccessOptions } from "../runtime/nats/settings.js";
import { TaskThread } from "../runtime/threads/task-thread.js";
import { checkMemoryOption } from "./options.js";

export interface NodeOptions extends AccessOptions, MonitorOptions {
  /** Threads, each doing one task at a time. The default is 1. */
  workers?: number;
  /** The MiB that this process may use. The default is all there is. */
  memory?: number;
  /** Drains the node: its tasks report what they have, and it leaves the cluster. */
  signal: AbortSignal;
}

/** Serves every run on the cluster until the signal aborts. Throws an `InputError` or a `ClusterError`. */
export async function runNode(role: NodeRole, options: NodeOptions, log: Log): Promise<void> {
  const { workers = 1, signal } = options;
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_NODE_WORKERS) {
    throw new InputError(`--workers must be a whole number from 1 to ${MOST_NODE_WORKERS}.`);
  }
  checkMemoryOption(options.memory);
  const memory = new MemoryLimit(options.memory);
  const cacheBytes = memory.cacheBytes(RUNS_KEPT * workers);
  const monitor = await openMonitor({ ...options, log }, role);
  const id = randomBytes(6).toString("hex");
  const threads = Array.from(
    { length: workers },
    (_, index) => new TaskThread(`${role}-${id}-${index + 1}`, { cacheBytes }),
  );
  const stopWatching = memory.watch((error) => {
    for (const thread of threads) thread.abandon(error);
  });
  try {
    const { NodeService } = await import("../runtime/nats/node-service.js");
    const node = await NodeService.join(options, { role, id, threads, spareBytes: memory.cacheBytes(2) }, log);
    monitor?.watch({
      kind: "node",
      read: () => ({ ...node.load, seconds: node.secondsWorked, connected: node.online, draining: signal.aborted }),
    });
    log.info({ node: id, workers }, "ready");
    await node.serve(signal);
  } finally {
    stopWatching();
    await Promise.all([monitor?.close(), ...threads.map((thread) => thread.close())]);
  }
}
