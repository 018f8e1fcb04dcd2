import type { ObjectStore } from "nats";
import type { OrderedGraph } from "../../graph/ordering.js";
import { packGraph, unpackGraph } from "./graph-codec.js";
import { within } from "./waiting.js";

export const UPLOAD_MILLISECONDS = 60_000;
const CHUNK_MILLISECONDS = 5000;

/** Names the upload that the store holds under the name. It is empty if there is none. */
export async function storedCopy(store: ObjectStore, name: string): Promise<string> {
  const info = await store.info(name);
  return info && !info.deleted ? info.nuid : "";
}

/** Uploads unless the store has a copy other than `unusable`, so many complaints about one cause one upload. */
export async function storeGraph(store: ObjectStore, name: string, graph: OrderedGraph, unusable = ""): Promise<void> {
  const copy = await storedCopy(store, name);
  if (copy !== "" && copy !== unusable) return;
  const bytes = packGraph(graph);
  // The client sends all chunks at once, so the last one's wait grows with the size.
  const timeout = Math.min(UPLOAD_MILLISECONDS, CHUNK_MILLISECONDS + Math.round(bytes.length / 2000));
  await store.putBlob({ name }, bytes, { timeout });
}

/** Rejects if the graph is missing or damaged, or if its chunks stop coming, for which the client would wait on. */
export async function loadGraph(store: ObjectStore, name: string): Promise<OrderedGraph> {
  const object = await store.get(name);
  if (!object) throw new Error("the graph is not in the object store");
  // The same failure comes from the reader.
  object.error.catch(() => undefined);
  const reader = object.data.getReader();
  const chunks: Uint8Array[] = [];
  try {
    for (;;) {
      const { done, value } = await within(CHUNK_MILLISECONDS, reader.read());
      if (done) return unpackGraph(Buffer.concat(chunks));
      chunks.push(value);
    }
  } finally {
    reader.cancel().catch(() => undefined);
  }
}
