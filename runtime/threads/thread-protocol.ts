import type { ShippedGraph } from "./shipping.js";

/** What a worker thread is started with. */
export interface ThreadData {
  /** Becomes 1 when the task in hand should stop. */
  readonly stop: Int32Array;
  /** Its tasks' seconds are counted work, and not time. */
  readonly countsWork?: boolean;
  /** What its caches may take for one run. */
  readonly cacheBytes?: number;
}

export type ToThread =
  /** `worker` is the name that the thread's reports carry, and is the same for all its tasks. */
  | { kind: "task"; task: Uint8Array; worker: string }
  | { kind: "answer"; answer: Uint8Array | ShippedGraph }
  | { kind: "lost"; reason: string }
  | { kind: "forget"; session: string };

export type FromThread =
  | { kind: "report"; report: Uint8Array }
  | { kind: "query"; query: Uint8Array }
  | { kind: "graph"; name: string; level: number }
  | { kind: "idle"; error?: { name: string; message: string; stack?: string } };
