// Requests over core NATS whose replies may have any size.

import { createInbox, deferred, headers, type Msg } from "nats";
import { LinkLost } from "../bus.js";
import type { Connection } from "./connection.js";
import { Pace } from "./pace.js";
import { NO_RESPONDERS, Reassembler, sendInParts } from "./parts.js";
import { reasonOf } from "./waiting.js";

const REFUSAL_HEADER = "Interdict-Refused";

/** The server knows of nobody who listens to the subject. Silence alone does not show that. */
export class NobodyListens extends LinkLost {}

export interface Request {
  readonly subject: string;
  readonly body: Uint8Array;
  /** The prefix of the subject that the reply comes to. */
  readonly inbox: string;
  /** The longest wait for the reply's next part, in milliseconds. */
  readonly patience: number;
}

/** Rejects with `LinkLost`. */
export function request(connection: Connection, { subject, body, inbox, patience }: Request): Promise<Uint8Array> {
  if (!connection.online) return Promise.reject(new LinkLost("the NATS server is away"));
  const reply = createInbox(inbox);
  const parts = new Reassembler();
  const outcome = deferred<Uint8Array>();
  const { resolve, reject } = outcome;
  const timer = setTimeout(() => reject(new LinkLost("the coordinator does not answer")), patience).unref();
  const stopListening = connection.listen(reply, (message) => {
    timer.refresh();
    if (message.headers?.code === NO_RESPONDERS) return reject(new NobodyListens("the coordinator is gone"));
    if (message.headers?.has(REFUSAL_HEADER)) return reject(new LinkLost(message.string()));
    try {
      const whole = parts.add(message);
      if (message.reply) connection.publish(message.reply);
      // A view would take the client's whole read buffer along to the worker thread.
      if (whole) resolve(new Uint8Array(whole));
    } catch (error) {
      reject(new LinkLost(reasonOf(error)));
    }
  });
  connection.publish(subject, body, { reply });
  return outcome.finally(() => {
    clearTimeout(timer);
    stopListening();
  });
}

/** Replies with what `answer` gives, or with the reason why it failed. Never rejects. The asker must be allowed to publish to `receipts`. */
export async function respond(
  connection: Connection,
  { subject, reply }: Msg,
  receipts: string,
  answer: () => Uint8Array | Promise<Uint8Array>,
): Promise<void> {
  if (!reply) return;
  try {
    await sendInParts(connection, { subject: reply, receipts, pace: new Pace() }, await answer());
  } catch (error) {
    const reason = reasonOf(error);
    connection.log[error instanceof LinkLost ? "debug" : "warn"]({ subject, reason }, "refused a request");
    const label = headers();
    label.set(REFUSAL_HEADER, "true");
    connection.publish(reply, Buffer.from(reason), { headers: label });
  }
}
