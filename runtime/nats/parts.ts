// Carries messages of any size over core NATS, which keeps one sender's messages in order.

import { randomUUID } from "node:crypto";
import { headers, type Msg, type MsgHdrs } from "nats";
import { RejectedMessage } from "../../proto/index.js";
import type { Connection } from "./connection.js";

/** Its value is the whole message's name, this part's offset and the whole length. */
const PART_HEADER = "Interdict-Part";
const HEADER_ROOM = 256;
const MOST_HELD_BYTES = 256 * 2 ** 20;
const MOST_UNFINISHED = 4096;
const STALE_MILLISECONDS = 60_000;

export interface Part {
  readonly data: Uint8Array;
  readonly headers?: MsgHdrs;
}

export function fitsOneMessage(bytes: Uint8Array, maxPayload: number): boolean {
  return bytes.length <= maxPayload - HEADER_ROOM;
}

export function split(bytes: Uint8Array, maxPayload: number): Part[] {
  if (fitsOneMessage(bytes, maxPayload)) return [{ data: bytes }];
  const name = randomUUID();
  const size = Math.max(1, maxPayload - HEADER_ROOM);
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => {
    const label = headers();
    label.set(PART_HEADER, `${name} ${index * size} ${bytes.length}`);
    return { data: bytes.subarray(index * size, (index + 1) * size), headers: label };
  });
}

export function publishInParts(connection: Connection, subject: string, bytes: Uint8Array): void {
  for (const part of split(bytes, connection.maxPayload)) {
    connection.publish(subject, part.data, { headers: part.headers });
  }
}

interface Unfinished {
  readonly parts: Uint8Array[];
  readonly length: number;
  readonly begun: number;
  received: number;
}

/** Joins the parts of many senders' messages. When it holds too much it gives up the oldest. */
export class Reassembler {
  private readonly unfinished = new Map<string, Unfinished>();
  private held = 0;

  constructor(private readonly mostBytes: number = MOST_HELD_BYTES) {}

  get heldBytes(): number {
    return this.held;
  }

  /** The whole message, if this part completes one. Throws a `RejectedMessage` for a part that fits none. */
  add({ data, headers: label }: Pick<Msg, "data" | "headers">): Uint8Array | undefined {
    if (!label?.has(PART_HEADER)) return data;
    const fields = /^(\S{1,64}) (\d+) (\d+)$/.exec(label.get(PART_HEADER));
    if (!fields || data.length === 0) throw new RejectedMessage("a part of a message is malformed");
    const [name, offset, length] = [fields[1], Number(fields[2]), Number(fields[3])];
    if (length > this.mostBytes) throw new RejectedMessage(`a message of ${length} bytes is too large`);

    const message = this.unfinished.get(name) ?? { parts: [], length, begun: performance.now(), received: 0 };
    if (offset !== message.received || length !== message.length || offset + data.length > length) {
      this.release(name);
      throw new RejectedMessage("a part of a message is missing");
    }
    this.unfinished.set(name, message);
    // The client's view would keep its whole read buffer alive.
    message.parts.push(new Uint8Array(data));
    message.received += data.length;
    this.held += data.length;
    if (message.received < length) {
      this.evict();
      return undefined;
    }
    this.release(name);
    return Buffer.concat(message.parts);
  }

  private evict(): void {
    for (const [name, { begun }] of this.unfinished) {
      const crowded = this.held > this.mostBytes || this.unfinished.size > MOST_UNFINISHED;
      if (!crowded && performance.now() - begun < STALE_MILLISECONDS) return;
      this.release(name);
    }
  }

  private release(name: string): void {
    this.held -= this.unfinished.get(name)?.received ?? 0;
    this.unfinished.delete(name);
  }
}
