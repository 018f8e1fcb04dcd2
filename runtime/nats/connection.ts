import {
  type Deferred,
  deferred,
  ErrorCode,
  Events,
  type Msg,
  type NatsConnection,
  type NatsError,
  type PublishOptions,
} from "nats";
import { ClusterError, type Log } from "../bus.js";
import { explain } from "./failures.js";
import { type Party, subjects } from "./names.js";
import { STALL_MILLISECONDS } from "./pace.js";
import { firstToAnswer } from "./probe.js";
import { type AccessOptions, readSettings } from "./settings.js";
import { connect } from "./transport.js";
import { reasonOf, within } from "./waiting.js";

const FLUSH_MILLISECONDS = 300;
/** What a server refuses is tried again and again, and would flood the log. */
const REFUSAL_GAP_MILLISECONDS = 10_000;

/** A connection that reconnects for as long as it is open. */
export class Connection {
  /** Resolves only if the client gives up, as when its credentials are withdrawn. */
  readonly lost: Promise<ClusterError>;
  private readonly lifetime = new AbortController();
  private readonly reconnectListeners: (() => void)[] = [];
  private readonly transfers = new Set<Deferred<never>>();
  private connected = true;
  private knownMaxPayload = 0;

  private constructor(
    readonly client: NatsConnection,
    readonly server: string,
    readonly party: Party,
    readonly user: string | undefined,
    readonly log: Log,
  ) {
    this.noteLimits();
    this.closed.addEventListener("abort", () => this.cutTransfers());
    this.lost = new Promise((resolve) => {
      void client.closed().then((error) => {
        const failure = explain(server, error ?? "the connection was closed");
        if (!this.closed.aborted) resolve(failure);
        this.lifetime.abort(failure);
      });
    });
    void this.followStatus();
  }

  /** Throws an `InputError` for bad options, and a `ClusterError` within seconds if no server lets it in. */
  static async open(options: AccessOptions, party: Party, log: Log): Promise<Connection> {
    const { servers, login } = readSettings(options);
    const { server: first, wantsCertificate } = await firstToAnswer(servers);
    try {
      const client = await connect({
        ...login,
        servers: [...new Set([first, ...servers])],
        noRandomize: true,
        name: `interdict ${party}`,
        inboxPrefix: subjects.inbox(party),
        timeout: 3000,
        maxReconnectAttempts: -1,
        reconnectTimeWait: 250,
        pingInterval: 5000,
        noAsyncTraces: true,
      });
      return new Connection(client, first, party, login.user, log);
    } catch (error) {
      // The client misses the alert with which a server turns a certificate down, and waits for its time-out.
      if (wantsCertificate && (error as NatsError).code === ErrorCode.Timeout) {
        throw new ClusterError(
          `NATS at ${first} wants a client certificate that it trusts. Check --tls-cert and --tls-key.`,
        );
      }
      throw explain(first, error);
    }
  }

  /** Its reason is a `ClusterError`. */
  get closed(): AbortSignal {
    return this.lifetime.signal;
  }

  get online(): boolean {
    return this.connected && !this.closed.aborted;
  }

  /** The most bytes that one message may have, headers included. */
  get maxPayload(): number {
    return this.knownMaxPayload;
  }

  onReconnect(listener: () => void): void {
    this.reconnectListeners.push(listener);
  }

  /** Whether the server greets a new client. One whose JetStream has stopped may answer nothing on this connection. */
  isServerUp(): Promise<boolean> {
    return firstToAnswer([this.server]).then(
      () => true,
      () => false,
    );
  }

  /** Waits for the answer to a portion of a transfer. Rejects if that takes too long, or the server goes away. */
  unlessStalled<Answer>(answer: Promise<Answer>): Promise<Answer> {
    const cut = deferred<never>();
    this.transfers.add(cut);
    if (!this.online) this.cutTransfers();
    return within(STALL_MILLISECONDS, Promise.race([answer, cut])).finally(() => this.transfers.delete(cut));
  }

  /** Repeats the work until the connection closes. */
  every(milliseconds: number, work: () => void): void {
    if (this.closed.aborted) return;
    const timer = setInterval(work, milliseconds).unref();
    this.closed.addEventListener("abort", () => clearInterval(timer));
  }

  /** Never throws: a message that cannot be sent is lost, as any other may be. */
  publish(subject: string, data?: Uint8Array, options?: PublishOptions): void {
    if (!this.online) return;
    try {
      this.client.publish(subject, data, options);
    } catch (error) {
      this.log.warn({ subject, reason: reasonOf(error) }, "could not send a message");
    }
  }

  /** Gives the way to stop listening. If the handler throws, that message is dropped and logged. */
  listen(subject: string, handle: (message: Msg) => void): () => void {
    const subscription = this.client.subscribe(subject, {
      callback: (error, message) => {
        // An exception here would end the client's reading loop.
        try {
          if (error) throw error;
          handle(message);
        } catch (thrown) {
          this.log.warn({ subject, reason: reasonOf(thrown) }, "dropped a message");
        }
      },
    });
    return () => subscription.unsubscribe();
  }

  async close(): Promise<void> {
    const online = this.online;
    this.lifetime.abort(explain(this.server, "the connection was closed"));
    if (online) await within(FLUSH_MILLISECONDS, this.client.flush()).catch(() => undefined);
    await within(FLUSH_MILLISECONDS, this.client.close()).catch(() => undefined);
  }

  private cutTransfers(): void {
    for (const cut of this.transfers) cut.reject(new Error("the server is away"));
  }

  /** The client forgets the server's limits while it reconnects. */
  private noteLimits(): void {
    this.knownMaxPayload = this.client.info?.max_payload ?? this.knownMaxPayload;
  }

  private async followStatus(): Promise<void> {
    let refusedAt = Number.NEGATIVE_INFINITY;
    for await (const { type, data, permissionContext } of this.client.status()) {
      if (type === Events.Disconnect) {
        this.connected = false;
        this.cutTransfers();
        if (!this.closed.aborted) this.log.warn({ server: data }, "lost the NATS server; reconnecting");
      } else if (type === Events.Reconnect) {
        this.connected = true;
        this.noteLimits();
        this.log.info({ server: data }, "reconnected to NATS");
        for (const listener of this.reconnectListeners) listener();
      } else if (type === Events.Error && performance.now() - refusedAt > REFUSAL_GAP_MILLISECONDS) {
        refusedAt = performance.now();
        this.log.warn({ code: data, ...permissionContext }, "the NATS server refused something");
      }
    }
  }
}
