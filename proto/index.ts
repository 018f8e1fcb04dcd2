export * from "./generated/messages.js";

/** Rises whenever a message changes its meaning. Peers of another version ignore each other. */
export const PROTOCOL = 3;

/** A message that is malformed, of another protocol version, or false. It is dropped and logged. */
export class RejectedMessage extends Error {
  override readonly name = "RejectedMessage";
}

interface Codec<Message> {
  encode(message: Message): { finish(): Uint8Array };
  decode(bytes: Uint8Array): Message;
}

export function encode<Message>(codec: Pick<Codec<Message>, "encode">, message: NoInfer<Message>): Uint8Array {
  const bytes = codec.encode(message).finish();
  // A slice of a pooled buffer would drag the whole pool along to another thread.
  return bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}

/** Throws a `RejectedMessage` unless the bytes are such a message, of this protocol version. */
export function decode<Message extends { protocol: number }>(
  codec: Pick<Codec<Message>, "decode">,
  bytes: Uint8Array,
): Message {
  let message: Message;
  try {
    message = codec.decode(bytes);
  } catch {
    throw new RejectedMessage("the message is malformed");
  }
  if (message.protocol !== PROTOCOL) {
    throw new RejectedMessage(`the message is of protocol version ${message.protocol}, not ${PROTOCOL}`);
  }
  return message;
}

/** The content of a `bytes` field that holds 32-bit numbers. */
export function toWords(bytes: Uint8Array): Uint32Array {
  if (bytes.length % 4 !== 0) throw new RejectedMessage("a list of numbers is cut short");
  return new Uint32Array(new Uint8Array(bytes).buffer);
}

export function toBytes(words: Uint32Array): Uint8Array {
  return new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
}
