// What the server's errors mean, and when to try again.

import { ErrorCode, type NatsConnection, type NatsError } from "nats";
import { InputError } from "../../core/errors.js";
import { PROTOCOL } from "../../proto/index.js";
import { ClusterError } from "../bus.js";
import { pause, reasonOf } from "./waiting.js";

export const RETRY_MILLISECONDS = 250;

/** The server's codes for JetStream being off for the account, and for the server. */
const NO_JETSTREAM = [10039, 10076];
/** Its codes for an account or a server that has no room left, and for any failure to store a message. */
const NO_ROOM = [10002, 10023, 10047];
const NOT_STORED = 10077;

/** What this file needs of a `Connection`. */
interface Connection {
  readonly server: string;
  readonly client: NatsConnection;
  readonly closed: AbortSignal;
  readonly online: boolean;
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
  const advice =
    failure?.code === ErrorCode.PermissionsViolation
      ? ` The server's permissions must allow protocol version ${PROTOCOL}, as this release's deploy/nats.conf does.`
      : "";
  return new ClusterError(`Cannot use NATS at ${server}: ${reasonOf(error)}.${advice}`);
}

/** The error to show if waiting cannot help. It does help while a server is away or a cluster has no leader. */
export function lastingFailure({ server, client }: Connection, error: unknown): Error | undefined {
  if (error instanceof InputError || error instanceof ClusterError) return error;
  const { code } = error as NatsError;
  if (code === ErrorCode.PermissionsViolation) return explain(server, error);
  if (isFull(error)) {
    return new ClusterError(
      `JetStream at ${server} has no room left. Raise its max_file_store, or remove runs with "interdict forget".`,
    );
  }
  if (NO_JETSTREAM.includes(apiCode(error)) || (code === ErrorCode.NoResponders && client.info?.jetstream !== true)) {
    // The client knows nothing of a server that it is reconnecting to.
    if (client.info) return new ClusterError(`NATS at ${server} offers no JetStream. Start it with --jetstream.`);
  }
  return undefined;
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
  for (;;) {
    let reason = "the server is away";
    try {
      if (connection.online) return await work();
    } catch (error) {
      const lasting = lastingFailure(connection, error);
      if (lasting) throw lasting;
      reason = `JetStream does not answer (${reasonOf(error)})`;
    }
    if (connection.closed.aborted) throw connection.closed.reason;
    const goesOn = typeof patience === "number" ? performance.now() - started < patience : patience(reason);
    if (!goesOn) throw explain(connection.server, reason);
    await pause(RETRY_MILLISECONDS, connection.closed);
  }
}
