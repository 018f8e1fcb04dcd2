// Every name that the transport uses on a server. Those of work in progress carry the protocol version, so that
// two versions can share a server. None carries text that a user chose.

import { createHash } from "node:crypto";
import { quoted } from "../../core/wording.js";
import { PROTOCOL } from "../../proto/index.js";
import type { NodeRole } from "../bus.js";

export const NODE_ROLES: readonly NodeRole[] = ["separator", "heuristic", "branch"];

/** Who holds a connection. Subjects name their sender, so that a server can grant permissions by role. */
export type Party = NodeRole | "coordinator";

/** What a node can send to a coordinator. All but a report and the receipt for a part get a reply. */
export type Verb = "report" | "receipt" | "query" | "ping" | "task" | "outline" | "block";

export interface TaskAddress {
  readonly role: NodeRole;
  readonly session: string;
  readonly id: number;
}

const ROOT = `interdict.v${PROTOCOL}`;

export const TASK_STREAM = `interdict-v${PROTOCOL}-tasks`;
export const LIVE_BUCKET = `interdict-v${PROTOCOL}-live`;
/** Checkpoints have a version of their own, and outlive a change of protocol. */
export const RUN_BUCKET = "interdict-runs";
export const CHECKPOINT_BUCKET = "interdict-checkpoints";
/**
 * Segments only ever grow in number, while states come and go. A server frees a block of its files once all of it is
 * deleted, so in one bucket the segments would keep the old states on disk, and each deletion would read them all.
 */
export const SEGMENT_BUCKET = "interdict-segments";

/** Any argument may be the wildcard `*`. */
export const subjects = {
  task: (role: string, session: string, id: number | "*"): string => `${ROOT}.task.${role}.${session}.${id}`,
  cancel: (role: string, session: string, id: number | "*"): string => `${ROOT}.cancel.${role}.${session}.${id}`,
  ended: (session: string): string => `${ROOT}.ended.${session}`,
  run: (session: string, sender: string, verb: Verb | "*"): string => `${ROOT}.run.${session}.${sender}.${verb}`,
  /** Where the server stores a key of the live bucket, and where it repeats each change of it. */
  liveStored: (key: string): string => `$KV.${LIVE_BUCKET}.${key}`,
  liveChanged: (key: string): string => `${ROOT}.live.${key}`,
  /** The same in every version of the protocol. All keep this form, so that they can tell of each other. */
  liveInAnyVersion: (key: string): string => `interdict.*.live.${key}`,
  inbox: (party: string): string => `${ROOT}.inbox.${party}`,
};

/** Keys of the live bucket. */
export const keys = {
  node: (role: string, id: string): string => `node.${role}.${id}`,
  run: (session: string): string => `run.${session}`,
};

/** A named run's key in the run bucket, and the start of its objects' names. */
export function runKey(name: string): string {
  return createHash("sha256").update(name, "utf16le").digest("hex");
}

/** A named campaign's key in the run bucket. It has one token more than a run's, so no search for runs finds it. */
export function campaignKey(id: string): string {
  return `campaign.${id}`;
}

export function showRun(name: string): string {
  return `run ${quoted(name)}`;
}

/** The protocol version that a subject belongs to, or NaN. */
export function protocolOf(subject: string): number {
  return Number(/^interdict\.v(\d+)\./.exec(subject)?.[1]);
}

export function lastTokens(subject: string, count: number): string[] {
  return subject.split(".").slice(-count);
}

/** Reads the subject of a task or of its cancellation. */
export function parseTaskAddress(subject: string): TaskAddress | undefined {
  const [name, session, id] = lastTokens(subject, 3);
  const role = NODE_ROLES.find((known) => known === name);
  if (!role || !/^[0-9a-f]{16}$/.test(session) || !/^\d{1,10}$/.test(id)) return undefined;
  return { role, session, id: Number(id) };
}
