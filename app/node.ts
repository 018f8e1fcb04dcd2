import { randomBytes } from "node:crypto";
import { InputError } from "../core/errors.js";
import type { Log, NodeRole } from "../runtime/bus.js";
import { type MonitorOptions, openMonitor } from "../runtime/metrics/monitor.js";
import { MOST_NODE_WORKERS } from "../runtime/nats/limits.js";
import type { AccessOptions } from "../runtime/nats/settings.js";
import { TaskThread } from "../runtime/threads/task-thread.js";

export interface NodeOptions extends AccessOptions, MonitorOptions {
  /** Threads, each doing one task at a time. The default is 1. */
  workers?: number;
  /** Drains the node: its tasks report what they have, and it leaves the cluster. */
  signal: AbortSignal;
}

/** Serves every run on the cluster until the signal aborts. Throws an `InputError` or a `ClusterError`. */
export async function runNode(role: NodeRole, options: NodeOptions, log: Log): Promise<void> {
  const { workers = 1, signal } = options;
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_NODE_WORKERS) {
    throw new InputError(`--workers must be a whole number from 1 to ${MOST_NODE_WORKERS}.`);
  }
  const monitor = await openMonitor({ ...options, log }, role);
  const id = randomBytes(6).toString("hex");
  const threads = Array.from({ length: workers }, (_, index) => new TaskThread(`${role}-${id}-${index + 1}`));
  try {
    const { NodeService } = await import("../runtime/nats/node-service.js");
    const node = await NodeService.join(options, { role, id, threads }, log);
    monitor?.watch({
      kind: "node",
      read: () => ({ ...node.load, seconds: node.secondsWorked, connected: node.online, draining: signal.aborted }),
    });
    log.info({ node: id, workers }, "ready");
    await node.serve(signal);
  } finally {
    await Promise.all([monitor?.close(), ...threads.map((thread) => thread.close())]);
  }
}
