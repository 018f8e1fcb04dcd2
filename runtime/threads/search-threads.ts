import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { sharedArray } from "../../core/graph/adjacency.js";
import type { Definition, Problem } from "../../core/problem.js";
import { usableThreads } from "../memory.js";
import { endThread } from "./end-thread.js";
import { THREAD_LIMITS } from "./limits.js";
import { type ShippedGraph, ship } from "./shipping.js";

/** What a thread is sent. The two arrays lie in shared memory, and hold one number each. */
export interface SearchOrder {
  /** These two are the same in all of a thread's orders. */
  readonly graph: ShippedGraph;
  readonly definition: Definition;
  readonly level: number;
  readonly policy: readonly number[];
  readonly nextZone: Uint32Array;
  /** The share of the search that this thread has done. */
  readonly done: Float64Array;
}

class SearchThread {
  private readonly thread: Worker;
  private readonly waiting: { resolve(clique: number[] | undefined): void; reject(error: unknown): void }[] = [];
  private ending: { reason: unknown } | undefined;

  constructor() {
    const script = createRequire(import.meta.url).resolve("#search-worker");
    this.thread = new Worker(script, { execArgv: [], resourceLimits: THREAD_LIMITS })
      .on("message", (clique) => this.waiting.shift()?.resolve(clique))
      .on("error", (error) => this.end(error))
      .on("exit", () => this.end(new Error("The clique search's thread ended.")));
  }

  search(order: SearchOrder): Promise<number[] | undefined> {
    if (this.ending) return Promise.reject(this.ending.reason);
    this.thread.postMessage(order);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  async close(reason?: unknown): Promise<void> {
    this.end(reason);
    await endThread(this.thread);
  }

  private end(reason: unknown): void {
    this.ending ??= { reason };
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }
}

/** The exact clique search alone. One thread starts at once, to warm up, and a graph with zones gets one for each core. */
export class SearchThreads {
  private readonly threads = [new SearchThread()];
  private readonly searches: Float64Array[][] = [];
  private closed = false;

  /** The share of the requests so far that is done. */
  get done(): number {
    const sum = this.searches.flat().reduce((total, [share]) => total + share, 0);
    return this.searches.length > 0 ? Math.min(1, sum / this.searches.length) : 0;
  }

  /** A clique above the level that the policy leaves, or undefined if there is none. Requests take turns. */
  async cliqueAbove(
    { graph, kind, weights, ceiling }: Problem,
    level: number,
    policy: readonly number[],
  ): Promise<number[] | undefined> {
    if (level >= ceiling) return undefined;
    const wanted = Math.min(usableThreads(), graph.zoning?.weights.length ?? 1);
    while (this.threads.length < wanted && !this.closed) this.threads.push(new SearchThread());
    const order = { graph: ship(graph), definition: { kind, weights }, level, policy, nextZone: sharedArray(1) };
    const shares = this.threads.map(() => new Float64Array(new SharedArrayBuffer(8)));
    const place = this.searches.push(shares) - 1;
    const found = await Promise.all(this.threads.map((thread, i) => thread.search({ ...order, done: shares[i] })));
    this.searches[place] = [Float64Array.of(1)];
    return found.find((clique) => clique !== undefined);
  }

  /** Ends the threads in mid-search. The searches that are not done reject with `reason`. */
  async close(reason?: unknown): Promise<void> {
    this.closed = true;
    await Promise.all(this.threads.map((thread) => thread.close(reason)));
  }
}
