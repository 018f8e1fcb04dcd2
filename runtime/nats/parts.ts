// Carries messages of any size over core NATS, which keeps one sender's messages in order.

import { randomUUID } from "node:crypto";
import { deferred, headers, type Msg, type MsgHdrs } from "nats";
import { RejectedMessage } from "../../proto/index.js";
import { LinkLost } from "../bus.js";
import type { Connection } from "./connection.js";
import { type Pace, SMALL_BYTES } from "./pace.js";

/** Its value is the whole message's name, this part's offset and the whole length. */
const PART_HEADER = "Interdict-Part";
const HEADER_ROOM = 256;
const MOST_HELD_BYTES = 256 * 2 ** 20;
const MOST_UNFINISHED = 4096;
const STALE_MILLISECONDS = 60_000;

export const NO_RESPONDERS = 503;

export function fitsOneMessage(bytes: Uint8Array, maxPayload: number): boolean {
  return bytes.length <= Math.min(SMALL_BYTES, maxPayload - HEADER_ROOM);
}

export function partHeaders(name: string, offset: number, length: number): MsgHdrs {
  const label = headers();
  label.set(PART_HEADER, `${name} ${offset} ${length}`);
  return label;
}

/**
 * The receiver must publish to each part's reply subject, which is `receipts` and is this transfer's alone. A small
 * message is only published. Rejects with `LinkLost` if the transfer stalls.
 */
export async function sendInParts(
  connection: Connection,
  { subject, receipts, pace }: { subject: string; receipts: string; pace: Pace },
  bytes: Uint8Array,
): Promise<void> {
  if (fitsOneMessage(bytes, connection.maxPayload)) return connection.publish(subject, bytes);
  const name = randomUUID();
  let receipt = deferred<Msg>();
  const stopListening = connection.listen(receipts, (message) => receipt.resolve(message));
  const send = async (part: Uint8Array, offset: number): Promise<void> => {
    receipt = deferred<Msg>();
    connection.publish(subject, part, { headers: partHeaders(name, offset, bytes.length), reply: receipts });
    const answer = await connection.unlessStalled(receipt).catch(() => undefined);
    if (!answer || answer.headers?.code === NO_RESPONDERS) throw new LinkLost("a large message could not be delivered");
  };
  await pace.carry(bytes, send, Math.max(1, connection.maxPayload - HEADER_ROOM)).finally(stopListening);
}

interface Unfinished {
  readonly parts: Uint8Array[];
  readonly length: number;
  /** When its last part came. */
  heard: number;
  received: number;
}

/** Joins the parts of many senders' messages. When it holds too much it gives up the one that has been silent longest. */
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

    const message = this.unfinished.get(name) ?? { parts: [], length, heard: 0, received: 0 };
    if (offset !== message.received || length !== message.length || offset + data.length > length) {
      this.release(name);
      throw new RejectedMessage("a part of a message is missing");
    }
    message.heard = performance.now();
    this.unfinished.delete(name);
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
    for (const [name, { heard }] of this.unfinished) {
      const crowded = this.held > this.mostBytes || this.unfinished.size > MOST_UNFINISHED;
      if (!crowded && performance.now() - heard < STALE_MILLISECONDS) return;
      this.release(name);
    }
  }

  private release(name: string): void {
    this.held -= this.unfinished.get(name)?.received ?? 0;
    this.unfinished.delete(name);
  }
}
