// The NATS client is loaded on demand throughout: that takes longer than many solves on threads.

import { InputError } from "../core/errors.js";
import type { TreeReading } from "../io/results.js";
import { type Bus, ClusterError, type Log } from "../runtime/bus.js";
import type { AccessOptions } from "../runtime/nats/access.js";
import { RoutingBus } from "../runtime/nats/routing-bus.js";
import { type RunStatus, StatusBoard } from "../runtime/nats/run-status.js";
import type { RunStore } from "../runtime/stores/store.js";

const MOST_NAME_LENGTH = 200;

export interface ClusterOptions extends AccessOptions {
  /** The run's name. It may be any text, since it never becomes part of a subject. */
  run?: string;
  /** A campaign sets this to its id, under which `interdict status` groups its rows. */
  partOf?: string;
}

export interface Cluster {
  /** Gives tasks to the local bus while that has room, and the rest to the nodes. Closing it closes both. */
  readonly bus: Bus;
  /** Only a named run has one. It is opened and closed apart from the bus. */
  readonly store?: RunStore;
  /** False while the client is reconnecting. */
  isOnline(): boolean;
  /** Sets what `interdict status` shows. Call it as often as you like: it goes out once a second. */
  publish(status: RunStatus): void;
  publishTree(reading: TreeReading | undefined): void;
  /** Keeps a named run's result, or logs why it cannot. Call it while the store is open, and not during a save. */
  keepResult(result: { readonly status: string }): Promise<void>;
}

export function checkRunName(name: string | undefined): void {
  if (name !== undefined && (typeof name !== "string" || name === "" || name.length > MOST_NAME_LENGTH)) {
    throw new InputError(`A run's name must have 1 to ${MOST_NAME_LENGTH} characters.`);
  }
}

/**
 * Connects a coordinator. Throws an `InputError` for bad options, and a `ClusterError` if the cluster cannot be
 * reached or refuses the credentials; `local` is then still the caller's to close. A save waits for a server that
 * is away, but only for a few seconds once `ending` has aborted.
 */
export async function openCluster(
  options: ClusterOptions,
  local: Bus,
  log: Log,
  ending: AbortSignal,
): Promise<Cluster> {
  const { run } = options;
  checkRunName(run);
  const [{ NatsBus }, { JetStreamStore }] = await Promise.all([
    import("../runtime/nats/nats-bus.js"),
    import("../runtime/nats/run-store.js"),
  ]);
  const board = new StatusBoard();
  const store = run === undefined ? undefined : new JetStreamStore(options, run, board, log, ending);
  const remote = await NatsBus.connect(options, board, log, ending);
  return {
    bus: new RoutingBus(local, remote),
    store,
    isOnline: () => remote.online,
    publish: (status) => board.post({ ...status, campaign: options.partOf }),
    publishTree: (reading) => board.postTree(reading),
    keepResult: async (result) =>
      store?.keepResult(result).catch((error) => {
        // The result is valid without the cluster.
        if (!(error instanceof ClusterError)) throw error;
        log.warn({ reason: error.message }, "could not save the result");
      }),
  };
}
