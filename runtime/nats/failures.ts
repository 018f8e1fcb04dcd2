// What the server's errors mean, and when to try again.

import { ErrorCode, type NatsConnection, type NatsError } from "nats";
import { InputError } from "../../core/errors.js";
import { printable } from "../../core/wording.js";
import { PROTOCOL } from "../../proto/index.js";
import { ClusterError, type Log } from "../bus.js";
import { NODE_ROLES, type Party } from "./names.js";
import { pause, reasonOf } from "./waiting.js";

export const RETRY_MILLISECONDS = 250;
const SILENCE_MILLISECONDS = { betweenLooks: 2000, warning: 5000, most: 20_000 };

/** The server's codes for JetStream being off for the account, and for the server. */
const NO_JETSTREAM = [10039, 10076];
/** Its codes for an account or a server that has no room left, and for any failure to store a message. */
const NO_ROOM = [10002, 10023, 10047];
const NOT_STORED = 10077;
/** It calls this one its own fault, although it is the request's: a stream's settings are not valid. */
const INVALID_STREAM = 10052;
/** It calls these bad requests, although they pass: too few peers, and losing a race to make, write or delete something. */
const PASSING = [10005, 10013, 10043, 10057, 10058, 10071, 10100, 10105, 10148, 10164];

/** What this file needs of a `Connection`. */
interface Connection {
  readonly server: string;
  readonly party: Party;
  readonly user: string | undefined;
  readonly client: NatsConnection;
  readonly closed: AbortSignal;
  readonly online: boolean;
  readonly log: Log;
  isServerUp(): Promise<boolean>;
}

export function apiCode(error: unknown): number {
  return (error as NatsError).api_error?.err_code ?? 0;
}

export function isNotFound(error: unknown): boolean {
  return (error as NatsError).api_error?.code === 404;
}

export function isFull(error: unknown): boolean {
  const code = apiCode(error);
  const description = (error as NatsError).api_error?.description ?? "";
  return NO_ROOM.includes(code) || (code === NOT_STORED && /maximum bytes|no space/.test(description));
}

/** The client's errors name hosts and subjects, but never credentials. */
export function explain(server: string, error: unknown): ClusterError {
  const failure = error as Partial<NatsError> | undefined;
  if (failure?.isAuthError?.()) {
    return new ClusterError(
      `NATS at ${server} refuses the credentials. Check --nats-token, --nats-user and --nats-password, or --nats-creds.`,
    );
  }
  if (failure?.code === ErrorCode.ServerOptionNotAvailable) {
    return new ClusterError(`NATS at ${server} does not offer TLS.`);
  }
  if (/CERT|TLS|SSL|SIGNATURE/.test(String(failure?.code))) {
    return new ClusterError(`TLS to ${server} failed (${failure?.code}). Check --tls-ca, --tls-cert and --tls-key.`);
  }
  return new ClusterError(`Cannot use NATS at ${server}: ${reasonOf(error)}.`);
}

function forbidden({ server, party, user }: Connection, error: unknown): ClusterError {
  const own = party === "coordinator" ? "a coordinator" : `a ${party} node`;
  const isAnothers = user !== party && [...NODE_ROLES, "coordinator"].includes(user ?? "");
  const advice = isAnothers
    ? `This is the login of the user "${user}", and with deploy/nats.conf ${own} must log in as "${party}".`
    : `The login must have the permissions that this release's deploy/nats.conf gives ${own}, for protocol version ${PROTOCOL}.`;
  return new ClusterError(`${explain(server, error).message} ${advice}`);
}

/** The error to show if waiting cannot help. It does help while a server is away or a cluster has no leader. */
export function lastingFailure(connection: Connection, error: unknown): Error | undefined {
  const { server, client } = connection;
  if (error instanceof InputError || error instanceof ClusterError) return error;
  const { code } = error as NatsError;
  if (code === ErrorCode.PermissionsViolation) return forbidden(connection, error);
  if (isFull(error)) {
    const advice = 'Free its disk or raise its max_file_store, or remove runs with "interdict forget".';
    return new ClusterError(`JetStream at ${server} has no room left. ${advice}`);
  }
  if (NO_JETSTREAM.includes(apiCode(error)) || (code === ErrorCode.NoResponders && client.info?.jetstream !== true)) {
    // The client knows nothing of a server that it is reconnecting to.
    if (client.info) return new ClusterError(`NATS at ${server} offers no JetStream. Start it with --jetstream.`);
  }
  const refusal = (error as NatsError).api_error;
  if (refusal?.code === 400 ? !PASSING.includes(apiCode(error)) : apiCode(error) === INVALID_STREAM) {
    const version = client.info ? `, version ${printable(client.info.version)},` : "";
    const reason = `${printable(refusal?.description ?? "")} (error ${apiCode(error)})`;
    return new ClusterError(`NATS at ${server}${version} refuses a request, and waiting will not help: ${reason}.`);
  }
  return undefined;
}

/** Most versions of the server say nothing when their disk is full. They leave writes unanswered until they are restarted. */
export function storesNothing({ server, client }: Connection): ClusterError {
  const cause = client.info?.cluster ? "Too few of its servers are up, or a disk" : "Its disk";
  return new ClusterError(
    `NATS at ${server} answers, but JetStream stores nothing. ${cause} is probably full: see the server's log, free ` +
      "or enlarge that disk, and then restart the server.",
  );
}

/** Follows one kind of request, to tell a JetStream that has stopped working from a server that is away or stalled. */
export class Silence {
  private since: number | undefined;
  private hasWarned = false;
  private ends = 0;
  private lookedAt = performance.now();

  constructor(private readonly connection: Connection) {}

  /** It has lasted long enough to be told of. */
  get isSuspect(): boolean {
    return this.milliseconds > SILENCE_MILLISECONDS.warning;
  }

  /** Call when a request has succeeded. */
  end(): void {
    this.ends++;
    this.since = undefined;
    this.hasWarned = false;
  }

  /** Call when one has failed, or cannot be sent. Gives the error once waiting will not help. A cluster of servers may yet elect a leader. */
  async note(): Promise<ClusterError | undefined> {
    const { connection } = this;
    if (performance.now() - this.lookedAt < SILENCE_MILLISECONDS.betweenLooks) return undefined;
    this.lookedAt = performance.now();
    const { ends } = this;
    if (!(await connection.isServerUp()) || ends !== this.ends) return void this.end();
    this.since ??= performance.now();
    if (this.isSuspect && !this.hasWarned) connection.log.warn({}, storesNothing(connection).message);
    this.hasWarned = this.isSuspect;
    const isLasting = this.milliseconds > SILENCE_MILLISECONDS.most && !connection.client.info?.cluster;
    return isLasting ? storesNothing(connection) : undefined;
  }

  private get milliseconds(): number {
    return this.since === undefined ? 0 : performance.now() - this.since;
  }
}

/**
 * Tries the work again for about so many milliseconds, or for as long as a function says to.
 * Throws a `ClusterError`, or the work's `InputError`.
 */
export async function persist<Result>(
  connection: Connection,
  patience: number | ((reason: string) => boolean),
  work: () => Promise<Result>,
): Promise<Result> {
  const started = performance.now();
  const silence = new Silence(connection);
  for (let lasting: Error | undefined; ; ) {
    let reason = "the server is away";
    try {
      if (connection.online) return await work();
    } catch (error) {
      lasting ??= lastingFailure(connection, error);
      if (lasting) throw lasting;
      reason = `JetStream does not answer (${reasonOf(error)})`;
    }
    if (connection.closed.aborted) throw connection.closed.reason;
    void silence.note().then((error) => {
      lasting ??= error;
    });
    if (lasting) throw lasting;
    const goesOn = typeof patience === "number" ? performance.now() - started < patience : patience(reason);
    if (!goesOn) throw silence.isSuspect ? storesNothing(connection) : explain(connection.server, reason);
    await pause(RETRY_MILLISECONDS, connection.closed);
  }
}
