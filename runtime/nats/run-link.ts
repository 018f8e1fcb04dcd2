import { createInbox } from "nats";
import type { OrderedGraph } from "../../core/graph/ordered.js";
import type { Link, NodeRole } from "../bus.js";
import type { Connection } from "./connection.js";
import type { GraphCache } from "./graph-cache.js";
import { subjects, type Verb } from "./names.js";
import { Pace } from "./pace.js";
import { sendInParts } from "./parts.js";
import { NobodyListens, request } from "./requests.js";
import { reasonOf } from "./waiting.js";

const REPLY_MILLISECONDS = 10_000;
const PING_MILLISECONDS = 1000;

/** A node's way to one run's coordinator. */
export class RunLink implements Link {
  private readonly pace = new Pace();
  private readonly sending = new Set<Promise<void>>();

  constructor(
    private readonly connection: Connection,
    private readonly graphs: GraphCache,
    private readonly role: NodeRole,
    private readonly session: string,
  ) {}

  report(report: Uint8Array): void {
    const { connection, role, pace, sending } = this;
    const route = {
      subject: subjects.run(this.session, role, "report"),
      receipts: createInbox(subjects.inbox(role)),
      pace,
    };
    const sent = sendInParts(connection, route, report)
      .catch((error) => connection.log.info({ reason: reasonOf(error) }, "lost a report"))
      .finally(() => sending.delete(sent));
    sending.add(sent);
  }

  /** Resolves when the reports so far have arrived, or are lost. */
  async flush(): Promise<void> {
    await Promise.all(this.sending);
  }

  ask(query: Uint8Array): Promise<Uint8Array> {
    return this.request("query", query, REPLY_MILLISECONDS);
  }

  graph(name: string, level: number): Promise<OrderedGraph> {
    return this.graphs.get(name, level, {
      outline: () => this.request("outline", new Uint8Array(0), REPLY_MILLISECONDS),
      block: (block, wanted) => this.request("block", Buffer.from(`${block} ${wanted}`), REPLY_MILLISECONDS),
    });
  }

  /** Fetches a task that was too large for the queue. */
  task(id: number): Promise<Uint8Array> {
    return this.request("task", Buffer.from(String(id)), REPLY_MILLISECONDS);
  }

  /** A coordinator that is merely slow, or a server that is away, gives false. */
  async isGone(): Promise<boolean> {
    try {
      await this.request("ping", new Uint8Array(0), PING_MILLISECONDS);
      return false;
    } catch (error) {
      return error instanceof NobodyListens;
    }
  }

  private request(verb: Verb, body: Uint8Array, patience: number): Promise<Uint8Array> {
    const subject = subjects.run(this.session, this.role, verb);
    return request(this.connection, { subject, body, inbox: subjects.inbox(this.role), patience });
  }
}
