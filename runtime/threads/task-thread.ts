import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { asShortage, isOutOfMemory, type OutOfMemory } from "../../core/errors.js";
import { type Link, LinkLost } from "../bus.js";
import { endThread } from "./end-thread.js";
import { THREAD_LIMITS } from "./limits.js";
import { type ShippedGraph, ship } from "./shipping.js";
import type { FromThread, ThreadData, ToThread } from "./thread-protocol.js";

interface Job {
  readonly link: Link;
  resolve(): void;
  reject(error: Error): void;
}

/** A worker thread that does one task at a time, of any role and any run. Its owner's thread stays free. */
export class TaskThread {
  private stopFlag: Int32Array | undefined;
  private thread: Worker | undefined;
  private job: Job | undefined;

  /** The thread starts with its first task. */
  constructor(
    readonly name: string,
    private readonly options: Omit<ThreadData, "stop"> = {},
  ) {}

  get busy(): boolean {
    return this.job !== undefined;
  }

  /** It has been told to stop its task, and is about to be free. */
  get stopping(): boolean {
    return this.busy && this.stopFlag?.[0] === 1;
  }

  /**
   * Resolves when the task's last report has gone to the link. Rejects with `LinkLost`, with an error named
   * `RejectedMessage` if the task is malformed, or with whatever broke the thread; the next task gets a new one.
   */
  run(task: Uint8Array, link: Link): Promise<void> {
    if (this.job) throw new Error("The thread already has a task.");
    if (!this.thread) this.start();
    this.signal(0);
    this.post({ kind: "task", task, worker: this.name });
    return new Promise((resolve, reject) => {
      this.job = { link, resolve, reject };
    });
  }

  /** Makes the task in hand report what it has, within milliseconds. */
  stop(): void {
    this.signal(1);
  }

  /** Frees what the thread keeps for a run. */
  forget(session: string): void {
    this.post({ kind: "forget", session });
  }

  /** Frees all that the thread holds. A task in hand rejects with the error. */
  abandon(error: OutOfMemory): void {
    this.settle(error);
  }

  /** Ends the thread at once. A task in hand rejects with `LinkLost`. */
  async close(): Promise<void> {
    const thread = this.thread;
    this.thread = undefined;
    this.stop();
    this.settle(new LinkLost("The thread was closed."));
    if (thread) await endThread(thread);
  }

  private start(): void {
    const workerData: ThreadData = { ...this.options, stop: new Int32Array(new SharedArrayBuffer(4)) };
    // package.json maps this name to the bundle of app/worker.ts.
    const script = createRequire(import.meta.url).resolve("#worker");
    // The host program's own flags, such as --input-type, would not suit this script.
    const thread = new Worker(script, { workerData, execArgv: [], resourceLimits: THREAD_LIMITS });
    const broken = (error: Error): void => {
      if (this.thread !== thread) return;
      this.thread = undefined;
      this.settle(error);
    };
    thread.on("message", (message: FromThread) => {
      if (this.thread === thread) this.receive(message);
    });
    thread.on("error", broken);
    thread.on("exit", (code) => broken(new Error(`A worker thread ended with code ${code}.`)));
    this.thread = thread;
    this.stopFlag = workerData.stop;
  }

  private signal(stop: 0 | 1): void {
    if (this.stopFlag) Atomics.store(this.stopFlag, 0, stop);
  }

  private post(message: ToThread): void {
    this.thread?.postMessage(message);
  }

  private receive(message: FromThread): void {
    const link = this.job?.link;
    if (!link) return;
    if (message.kind === "report") link.report(message.report);
    else if (message.kind === "query") void this.relay(() => link.ask(message.query));
    else if (message.kind === "graph") void this.relay(() => link.graph(message.name, message.level).then(ship));
    else if (message.error?.name === "LinkLost") this.settle(new LinkLost(message.error.message));
    else this.settle(message.error && Object.assign(new Error(message.error.message), message.error));
  }

  private async relay(fetch: () => Promise<Uint8Array | ShippedGraph>): Promise<void> {
    const job = this.job;
    let message: ToThread;
    try {
      message = { kind: "answer", answer: await fetch() };
    } catch (error) {
      if (isOutOfMemory(error) && this.job === job) return this.settle(error);
      message = { kind: "lost", reason: error instanceof Error ? error.message : String(error) };
    }
    if (this.job === job) this.post(message);
  }

  private settle(error: Error | undefined): void {
    const job = this.job;
    this.job = undefined;
    if (isOutOfMemory(error)) {
      // Ending the thread is the only way to get its kernels' memory back.
      void this.close();
      job?.reject(asShortage(error, `Worker ${this.name}`));
    } else if (error) job?.reject(error);
    else job?.resolve();
  }
}
