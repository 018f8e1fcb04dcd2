import type { Bus, Log } from "../bus/bus.js";
import { RoutingBus } from "../bus/nats/routing-bus.js";
import type { AccessOptions } from "../bus/nats/settings.js";

export interface ClusterOptions extends AccessOptions {
  /** The run's name. It may be any text, since it never becomes part of a subject. */
  run?: string;
}

export interface Cluster {
  /** Gives tasks to the local bus while that has room, and the rest to the nodes. Closing it closes both. */
  readonly bus: Bus;
}

/**
 * Connects a coordinator. Throws an `InputError` for bad options, and a `ClusterError` if the cluster cannot be
 * reached or refuses the credentials; `local` is then still the caller's to close.
 */
export async function openCluster(options: ClusterOptions, local: Bus, log: Log): Promise<Cluster> {
  // Loading the NATS client takes longer than many solves on threads.
  const { NatsBus } = await import("../bus/nats/nats-bus.js");
  return { bus: new RoutingBus(local, await NatsBus.connect(options, log)) };
}
