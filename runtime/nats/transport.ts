import { once } from "node:events";
import { createConnection, type Socket } from "node:net";
import type { ConnectionOptions, NatsConnection } from "nats";
import { NatsConnectionImpl, setTransportFactory } from "nats/lib/src/nats-base-client.js";
import { NodeTransport, nodeResolveHost } from "nats/lib/src/node_transport.js";

const LAST_WRITE_MILLISECONDS = 200;

/**
 * The client's own transport never closes a socket whose server has not greeted yet, and waits for a last write
 * that a stalled server never takes. Either keeps the process from ending, and the second also from reconnecting.
 */
class ClosingTransport extends NodeTransport {
  private dialled: Socket | undefined;

  override async dial({ hostname, port }: { hostname: string; port: number }): Promise<Socket> {
    const socket = createConnection({ host: hostname, port, noDelay: true });
    this.dialled = socket;
    await once(socket, "connect");
    return socket;
  }

  override close(error?: Error): Promise<void> {
    this.hangUp();
    return super.close(error);
  }

  override disconnect(): void {
    this.hangUp();
    super.disconnect();
  }

  private hangUp(): void {
    setTimeout(() => this.dialled?.destroy(), this.connected ? LAST_WRITE_MILLISECONDS : 0).unref();
  }
}

/** As the client's `connect`, but every socket is closed in the end. */
export function connect(options: ConnectionOptions): Promise<NatsConnection> {
  setTransportFactory({ factory: () => new ClosingTransport(), dnsResolveFn: nodeResolveHost });
  return NatsConnectionImpl.connect(options);
}
