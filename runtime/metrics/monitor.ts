import { InputError } from "../../core/errors.js";
import { quoted } from "../../core/wording.js";
import type { Log } from "../bus.js";
import type { Address, Monitor, MonitoredRole } from "./endpoint.js";

const LOOPBACK = "127.0.0.1";

export type { Monitor };

export interface MonitorOptions {
  /** Serves Prometheus metrics and a health check on this port of 127.0.0.1, or on "HOST:PORT". Off by default. */
  metrics?: number | string | Monitor;
}

/** Throws an `InputError`. Port 0 takes a free one. */
export function parseAddress(address: number | string): Address {
  const [, bracketed, plain, port] = /^(?:\[([\w:.%]+)\]:|([\w.-]*):)?(\d{1,5})$/.exec(String(address).trim()) ?? [];
  if (Number(port) <= 65_535) return { host: bracketed || plain || LOOPBACK, port: Number(port) };
  throw new InputError(
    `--metrics takes a port or HOST:PORT, such as 9464 or 0.0.0.0:9464, not ${quoted(`${address}`)}.`,
  );
}

/** Nothing is loaded or opened unless the options ask for it. A monitor that they hold stays its owner's to close. */
export async function openMonitor(
  { metrics, log }: MonitorOptions & { log?: Log },
  role: MonitoredRole,
): Promise<Monitor | undefined> {
  // An environment variable that is set to nothing means off.
  if (metrics === undefined || metrics === "") return undefined;
  if (typeof metrics === "object") return { watch: (probe) => metrics.watch(probe), close: async () => {} };
  const address = parseAddress(metrics);
  const { MetricsServer } = await import("./server.js");
  const server = await MetricsServer.listen(address, role);
  log?.info({ address: server.address }, "serving metrics");
  return server;
}
