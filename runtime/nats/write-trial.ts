import { headers, type JetStreamManager } from "nats";
import type { Connection } from "./connection.js";
import { isFull, lastingFailure, storesNothing } from "./failures.js";
import { CHECKPOINT_BUCKET, keys, LIVE_BUCKET, RUN_BUCKET, SEGMENT_BUCKET, subjects } from "./names.js";
import { deleteMessage } from "./objects.js";
import { ifFound } from "./streams.js";

/** More than a disk's block, which may have room although the disk has none. */
const PADDING_BYTES = 5000;

/** For each stream, a subject on which a message without a body means nothing. */
const TRIALS = [
  [`KV_${LIVE_BUCKET}`, subjects.liveStored(keys.run("trial"))],
  [`KV_${RUN_BUCKET}`, `$KV.${RUN_BUCKET}.write.trial`],
  ...[CHECKPOINT_BUCKET, SEGMENT_BUCKET].map((bucket) => [`OBJ_${bucket}`, `$O.${bucket}.C.trial`]),
];

/** Says why JetStream cannot store anything, if it cannot. Only a write shows that, so it makes one and deletes it. */
export async function tryWriting(connection: Connection, manager: JetStreamManager): Promise<string | undefined> {
  const write = async ([stream, subject]: string[]): Promise<void> => {
    if (!(await ifFound(manager.streams.info(stream)))) return;
    const padding = headers();
    padding.set("Interdict-Padding", "x".repeat(Math.min(PADDING_BYTES, connection.maxPayload >> 1)));
    const { seq } = await manager.jetstream().publish(subject, undefined, { headers: padding });
    await deleteMessage(manager, stream, seq);
  };
  const writeAll = (): Promise<unknown> => Promise.all(TRIALS.map(write));
  try {
    await writeAll().catch(writeAll);
    return undefined;
  } catch (error) {
    const lasting = lastingFailure(connection, error);
    // A login that may only look has learnt nothing.
    if (lasting) return isFull(error) ? lasting.message : undefined;
    return (await connection.isServerUp()) ? storesNothing(connection).message : undefined;
  }
}
