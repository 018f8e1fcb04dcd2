import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { atEnd } from "./cleanup.js";

const PACKET_BYTES = 4096;

/** The URL of a way to a server on loopback. All its connections together get so many bits a second in each direction. */
export async function slowLink(url: string, bitsASecond: number): Promise<string> {
  const freeAt = [0, 0];
  const sockets = new Set<Socket>();
  const carry = async (from: Socket, to: Socket, direction: number) => {
    sockets.add(from.on("error", () => {}));
    for await (const chunk of from) {
      for (let at = 0; at < chunk.length; at += PACKET_BYTES) {
        const packet = chunk.subarray(at, at + PACKET_BYTES);
        // A timer that is late must not make the link slower.
        freeAt[direction] = Math.max(freeAt[direction], performance.now() - 20) + (8000 * packet.length) / bitsASecond;
        await sleep(Math.max(0, freeAt[direction] - performance.now()));
        to.write(packet);
      }
    }
  };
  const link = createServer((near) => {
    const far = connect(Number(new URL(url).port), "127.0.0.1");
    carry(near, far, 0)
      .catch(() => {})
      .finally(() => far.end());
    carry(far, near, 1)
      .catch(() => {})
      .finally(() => near.end());
  });
  await once(link.listen(0, "127.0.0.1"), "listening");
  atEnd(() => {
    link.close();
    for (const socket of sockets) socket.destroy();
  });
  return `nats://127.0.0.1:${(link.address() as AddressInfo).port}`;
}
