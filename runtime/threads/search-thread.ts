import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { OrderedGraph } from "../../core/graph/ordered.js";
import { endThread } from "./end-thread.js";

/** The clique search recurses once for each vertex that it fixes. */
const STACK_MEGABYTES = 64;

export interface SearchRequest {
  /** The same in all of a thread's requests. */
  readonly graph: OrderedGraph;
  readonly level: number;
  readonly policy: readonly number[];
}

/** The exact clique search alone, on a thread of its own. The thread starts at once, to warm up. */
export class SearchThread {
  private readonly thread: Worker;
  private readonly waiting: { resolve(clique: number[] | undefined): void; reject(error: unknown): void }[] = [];
  private ending: { reason: unknown } | undefined;

  constructor() {
    const script = createRequire(import.meta.url).resolve("#search-worker");
    const resourceLimits = { stackSizeMb: STACK_MEGABYTES };
    this.thread = new Worker(script, { execArgv: [], resourceLimits })
      .on("message", (clique) => this.waiting.shift()?.resolve(clique))
      .on("error", (error) => this.end(error))
      .on("exit", () => this.end(new Error("The clique search's thread ended.")));
  }

  /** A clique above the level that the policy leaves, or undefined if there is none. Requests take turns. */
  cliqueAbove(request: SearchRequest): Promise<number[] | undefined> {
    if (this.ending) return Promise.reject(this.ending.reason);
    if (request.level > request.graph.degeneracy) return Promise.resolve(undefined);
    this.thread.postMessage(request);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Ends the thread in mid-search. The searches that are not done reject with `reason`. */
  async close(reason?: unknown): Promise<void> {
    this.end(reason);
    await endThread(this.thread);
  }

  private end(reason: unknown): void {
    this.ending ??= { reason };
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }
}
