// Who is alive: each node and each run keeps one key of the live bucket from expiring.

import { hostname } from "node:os";
import { PROTOCOL, RejectedMessage } from "../../proto/index.js";
import type { NodeRole } from "../bus.js";
import type { CampaignStatus } from "./campaign-status.js";
import type { Connection } from "./connection.js";
import { isFull, lastingFailure, Silence } from "./failures.js";
import { MOST_NODE_WORKERS } from "./limits.js";
import { keys, LIVE_BUCKET, lastTokens, protocolOf, subjects } from "./names.js";
import { asNumber, asText, parseFields, type RunStatus } from "./run-status.js";
import { LIVE_MILLISECONDS, type Stores } from "./stores.js";
import { readBucket } from "./streams.js";
import { reasonOf } from "./waiting.js";

const RENEW_MILLISECONDS = 1000;

export interface NodeEntry {
  readonly workers: number;
  /** The threads that have a task, and the tasks done since the node started. */
  readonly busy: number;
  readonly tasks: number;
}

export interface RunEntry {
  readonly name?: string;
  readonly status?: RunStatus;
  /** A campaign announces itself among the runs, with only this. */
  readonly campaign?: CampaignStatus;
}

/** Keeps one key alive until it is withdrawn. */
export class Announcement {
  private withdrawn = false;
  private readonly silence: Silence;

  constructor(
    private readonly stores: Stores,
    private readonly key: string,
    private readonly entry: () => NodeEntry | RunEntry,
    /** Called, again and again, while the server cannot store the key and waiting will not help. */
    private readonly onRefusal?: (error: Error) => void,
  ) {
    this.silence = new Silence(stores.connection);
  }

  /** Resolves after the first attempt. Never rejects. */
  start(): Promise<void> {
    this.stores.connection.every(RENEW_MILLISECONDS, () => void this.renew());
    this.stores.connection.onReconnect(() => void this.renew());
    return this.renew();
  }

  async withdraw(): Promise<void> {
    this.withdrawn = true;
    await this.stores.live.delete(this.key);
  }

  private async renew(): Promise<void> {
    const { connection, live } = this.stores;
    if (this.withdrawn) return;
    try {
      if (!connection.online) throw new Error("the server is away");
      await live.put(this.key, JSON.stringify({ ...this.entry(), host: hostname(), pid: process.pid }));
      this.silence.end();
    } catch (error) {
      connection.log.debug({ key: this.key, reason: reasonOf(error) }, "could not renew a key");
      const refusal = isFull(error) ? Promise.resolve(lastingFailure(connection, error)) : this.silence.note();
      void refusal.then((lasting) => lasting && !this.withdrawn && this.onRefusal?.(lasting));
      await this.stores.repair();
    }
  }
}

/**
 * Nodes and runs of different protocol versions never hear from each other, so each side would wait without knowing
 * why. This warns, once for each version, when a peer of another one is alive.
 */
export function warnOfOtherVersions(connection: Connection, peer: "node" | "coordinator"): void {
  const known = new Set([PROTOCOL, Number.NaN]);
  const key = peer === "node" ? keys.node("*", "*") : keys.run("*");
  connection.listen(subjects.liveInAnyVersion(key), (message) => {
    const version = protocolOf(message.subject);
    if (known.has(version) || message.data.length === 0) return;
    known.add(version);
    const { host, pid } = parseFields(message.string());
    const release = version < PROTOCOL ? "an earlier release" : "a later release";
    connection.log.warn(
      { peerHost: asText(host), peerPid: asNumber(pid) },
      `a ${peer} of ${release} is on this cluster, and cannot work with this process: its protocol version is ` +
        `${version}, not ${PROTOCOL}. Run the same release on the coordinator and its nodes.`,
    );
  });
}

/**
 * The live nodes. It follows the server's repeats of the bucket's changes. Unlike a watch, that needs no
 * consumer, so there is nothing to set up again when a server is lost.
 */
export class Roster {
  private readonly nodes = new Map<string, { role: string; workers: number; heard: number }>();
  private readonly totals = new Map<string, number>();

  constructor(
    private readonly stores: Stores,
    private readonly changed: () => void,
  ) {}

  /** Resolves when the nodes that are alive now are known. */
  async start(): Promise<void> {
    const { connection } = this.stores;
    const everyNode = keys.node("*", "*");
    connection.listen(subjects.liveChanged(everyNode), (message) => this.note(message.subject, message.string()));
    connection.every(RENEW_MILLISECONDS, () => this.expire());
    try {
      for (const [key, value] of await readBucket(this.stores.manager, LIVE_BUCKET, everyNode)) this.note(key, value);
    } catch (error) {
      // Every node will be heard from within a second anyway.
      connection.log.warn({ reason: reasonOf(error) }, "could not list the nodes");
    }
  }

  workers(role: NodeRole): number {
    return this.totals.get(role) ?? 0;
  }

  private note(key: string, value: string): void {
    const [role, id] = lastTokens(key, 2);
    const workers = value === "" ? 0 : asNumber(parseFields(value).workers);
    if (workers === undefined || !Number.isInteger(workers) || workers < 0 || workers > MOST_NODE_WORKERS) {
      throw new RejectedMessage("a node's announcement is malformed");
    }
    this.set(keys.node(role, id), role, workers);
  }

  private expire(): void {
    for (const [key, { role, heard }] of this.nodes) {
      if (performance.now() - heard > LIVE_MILLISECONDS) this.set(key, role, 0);
    }
  }

  private set(key: string, role: string, workers: number): void {
    const gained = workers - (this.nodes.get(key)?.workers ?? 0);
    if (workers > 0) this.nodes.set(key, { role, workers, heard: performance.now() });
    else this.nodes.delete(key);
    if (gained === 0) return;
    this.totals.set(role, (this.totals.get(role) ?? 0) + gained);
    this.stores.connection.log.debug({ node: key, workers }, workers > 0 ? "a node joined" : "a node left");
    this.changed();
  }
}
