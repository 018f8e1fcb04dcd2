import { once } from "node:events";
import { createConnection } from "node:net";
import { ClusterError } from "../bus.js";
import { within } from "./waiting.js";

const GREETING_MILLISECONDS = 3000;

export interface Greeting {
  readonly server: string;
  readonly wantsCertificate: boolean;
}

function greeted(server: string, signal: AbortSignal): Promise<Greeting> {
  const { hostname, port } = new URL(`nats://${server}`);
  const socket = createConnection({ host: hostname.replace(/^\[|\]$/g, ""), port: Number(port), signal });
  return new Promise<Greeting>((resolve, reject) => {
    const refuse = (reason: string): void => reject(`${server} (${reason})`);
    socket.on("error", (error: NodeJS.ErrnoException) => refuse(error.code ?? error.message));
    socket.on("close", () => refuse("connection closed"));
    within(GREETING_MILLISECONDS, once(socket, "close")).catch(() => refuse("no answer"));
    socket.once("data", (data) => {
      const wantsCertificate = data.includes('"tls_verify":true');
      if ("INFO".startsWith(data.toString("latin1", 0, 4))) resolve({ server, wantsCertificate });
      else refuse("not a NATS server");
    });
  }).finally(() => socket.destroy());
}

/**
 * The first of the servers to greet as NATS does. The client would try them one after another, and would not
 * say why each failed.
 */
export async function firstToAnswer(servers: readonly string[]): Promise<Greeting> {
  const race = new AbortController();
  try {
    return await Promise.any(servers.map((server) => greeted(server, race.signal)));
  } catch (error) {
    const tried = (error as AggregateError).errors.join(", ");
    throw new ClusterError(`Cannot reach NATS at ${tried}. Check --nats, and that the server is running.`);
  } finally {
    race.abort();
  }
}
