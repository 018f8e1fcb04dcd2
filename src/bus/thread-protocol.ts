import type { OrderedGraph } from "../graph/ordering.js";

/** What a worker thread is started with. */
export interface ThreadData {
  /** The name that its reports carry. */
  readonly worker: string;
  /** Becomes 1 when the task in hand should stop. */
  readonly stop: Int32Array;
}

export type ToThread =
  | { kind: "task"; task: Uint8Array }
  | { kind: "answer"; answer: Uint8Array | OrderedGraph }
  | { kind: "lost"; reason: string }
  | { kind: "forget"; session: string };

export type FromThread =
  | { kind: "report"; report: Uint8Array }
  | { kind: "query"; query: Uint8Array }
  | { kind: "graph"; name: string }
  | { kind: "idle"; error?: { name: string; message: string; stack?: string } };
