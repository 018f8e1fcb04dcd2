import type { NodeRole } from "../bus.js";
import type { Probe } from "./readings.js";

export type MonitoredRole = NodeRole | "coordinator";

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** A process's metrics and health endpoint. */
export interface Monitor {
  /** Replaces the probe of that kind. Gives the way to remove it. */
  watch(probe: Probe): () => void;
  close(): Promise<void>;
}
