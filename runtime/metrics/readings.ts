// What the parts of a process tell its monitor. They are read when somebody asks, so the work pays nothing.

import type { TreeReading } from "../../io/results.js";
import type { Role } from "../bus.js";

export interface NodeReading {
  readonly workers: number;
  readonly busy: number;
  readonly tasks: number;
  /** Spent on the tasks that have ended. */
  readonly seconds: number;
  readonly connected: boolean;
  readonly draining: boolean;
}

export interface RoleReading {
  readonly role: Role;
  readonly workers: number;
  /** Jobs that wait for their report. */
  readonly outstanding: number;
  readonly tasks: number;
  readonly seconds: number;
}

export interface RunReading {
  /** `goal` is a budget, or the target of `block`. */
  readonly goals: readonly { readonly goal: string; readonly lower: number; readonly upper: number | undefined }[];
  readonly roles: readonly RoleReading[];
  readonly cuts: number;
  readonly treeNodes: number;
  readonly openSubtrees: number;
  /** Undefined while no tree is being searched. */
  readonly tree: TreeReading | undefined;
  readonly proofBytes: number;
  readonly reissued: number;
  readonly dropped: number;
  readonly bytesSent: number;
  readonly bytesReceived: number;
  /** Undefined without a cluster. */
  readonly connected: boolean | undefined;
  readonly lacksSeparator: boolean;
}

export interface Readings {
  node: NodeReading;
  run: RunReading;
  /** The status of each row. */
  campaign: readonly string[];
}

export type Probe = { [Kind in keyof Readings]: { readonly kind: Kind; read(): Readings[Kind] } }[keyof Readings];

/** Why the process cannot do its work at the moment, if it cannot. */
export function troubleOf({ node, run, campaign }: Partial<Readings>): string | undefined {
  if (!node && !run && !campaign) return "starting";
  if (node?.draining) return "draining";
  if ((node ?? run)?.connected === false) return "not connected to NATS";
  return run?.lacksSeparator ? "waiting for a separator node" : undefined;
}
