// Turns what a user gave into the client's options. No message here repeats a value: any may hold a secret.

import { readFileSync } from "node:fs";
import { checkServerIdentity, createSecureContext, type PeerCertificate } from "node:tls";
import { type Authenticator, type ConnectionOptions, credsAuthenticator, type TlsOptions } from "nats";
import { InputError } from "../../core/errors.js";
import type { AccessOptions } from "./access.js";

export type { AccessOptions };

export interface Settings {
  /** Each is `host:port`, which is fit to show. */
  readonly servers: string[];
  readonly login: Pick<ConnectionOptions, "token" | "user" | "pass" | "authenticator" | "tls">;
}

const DEFAULT_PORT = 4222;

interface Address {
  readonly server: string;
  readonly secure: boolean;
  readonly user: string;
  readonly password: string;
}

function parseAddress(text: string, index: number): Address {
  const hasScheme = text.includes("://");
  // A comma inside a secret would leave the secret's first half looking like a host.
  if (index > 0 && !hasScheme && text.includes("@")) throw new TypeError("a comma in the credentials");
  const url = new URL(hasScheme ? text : `nats://${text}`);
  const rest = url.pathname.replace(/^\/$/, "") + url.search + url.hash;
  if (!["nats:", "tls:"].includes(url.protocol) || !url.hostname || rest) throw new TypeError("not a server");
  return {
    server: `${url.hostname}:${url.port || DEFAULT_PORT}`,
    secure: url.protocol === "tls:",
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
  };
}

function parseAddresses(list: string): Address[] {
  try {
    return list.split(",").map((text, index) => parseAddress(text.trim(), index));
  } catch {
    throw new InputError(
      "--nats takes URLs such as nats://host:4222 or tls://host:4222, with commas between them. " +
        "Percent-encode any punctuation in credentials.",
    );
  }
}

function readNamedFile(flag: string, path: string | undefined): string | undefined {
  if (!path) return undefined;
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw new InputError(`The file given as ${flag} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
}

function readCredentials(path: string | undefined): Authenticator | undefined {
  const text = readNamedFile("--nats-creds", path);
  if (text === undefined) return undefined;
  const authenticator = credsAuthenticator(Buffer.from(text));
  try {
    authenticator("a trial nonce");
  } catch {
    throw new InputError("The file given as --nats-creds does not hold a NATS user's JWT and seed.");
  }
  return authenticator;
}

/**
 * A certificate must name one of the given hosts; servers that those announce may share it. Left to itself, the
 * client checks a server that it knows by IP address against "localhost".
 */
function identityCheck(addresses: readonly Address[]): (_: string, peer: PeerCertificate) => Error | undefined {
  const hosts = addresses.map(({ server }) => server.replace(/^\[|\]?:\d+$/g, ""));
  return (_, peer) => {
    const faults = hosts.map((host) => checkServerIdentity(host, peer));
    return faults.includes(undefined) ? undefined : faults[0];
  };
}

function readTls(options: AccessOptions, addresses: readonly Address[]): TlsOptions | undefined {
  const required = addresses.some((address) => address.secure);
  const ca = readNamedFile("--tls-ca", options.tlsCa);
  const cert = readNamedFile("--tls-cert", options.tlsCert);
  const key = readNamedFile("--tls-key", options.tlsKey);
  if ((cert === undefined) !== (key === undefined)) throw new InputError("Give --tls-cert and --tls-key together.");
  if (!required && ca === undefined && cert === undefined) return undefined;
  try {
    createSecureContext({ cert, key });
  } catch {
    throw new InputError("--tls-cert and --tls-key must be a PEM certificate and its unencrypted key.");
  }
  if (ca !== undefined && !ca.includes("-----BEGIN CERTIFICATE-----")) {
    throw new InputError("The file given as --tls-ca holds no PEM certificate.");
  }
  const settings = { ca, cert, key, checkServerIdentity: identityCheck(addresses) };
  return settings;
}

/** Options win over credentials in a URL. Throws an `InputError`. */
export function readSettings(options: AccessOptions): Settings {
  if (!options.nats) throw new InputError("Name the NATS server, as in --nats nats://127.0.0.1:4222.");
  const addresses = parseAddresses(options.nats);
  const embedded = addresses.find((address) => address.user);
  const pass = options.natsPassword || embedded?.password || undefined;
  const user = options.natsUser || (pass ? embedded?.user : undefined);
  if (pass && !user) throw new InputError("--nats-password needs --nats-user.");
  const token = options.natsToken || (user ? undefined : embedded?.user);
  return {
    servers: addresses.map((address) => address.server),
    login: { token, user, pass, authenticator: readCredentials(options.natsCreds), tls: readTls(options, addresses) },
  };
}
