// The entry point of every worker thread.

import { parentPort, workerData } from "node:worker_threads";
import { withinCaches } from "../core/caches.js";
import { CountingMeter } from "../core/meter.js";
import { PARAMETERS } from "../core/parameters.js";
import { type Link, LinkLost } from "../runtime/bus.js";
import { WALL_METER } from "../runtime/clock.js";
import { Executor } from "../runtime/executor.js";
import { type ShippedGraph, unship } from "../runtime/threads/shipping.js";
import type { FromThread, ThreadData, ToThread } from "../runtime/threads/thread-protocol.js";
import { HANDLERS } from "./handlers.js";

const { stop, countsWork, cacheBytes } = workerData as ThreadData;
let executor: Executor | undefined;
/** A task asks one thing at a time. */
let waiting: { resolve(answer: unknown): void; reject(error: Error): void } | undefined;

function post(message: FromThread): void {
  parentPort?.postMessage(message);
}

function request<Answer>(message: FromThread): Promise<Answer> {
  post(message);
  return new Promise((resolve, reject) => {
    waiting = { resolve: (answer) => resolve(answer as Answer), reject };
  });
}

const link: Link = {
  report: (report) => post({ kind: "report", report }),
  ask: (query) => request({ kind: "query", query }),
  graph: (name, level) => request<ShippedGraph>({ kind: "graph", name, level }).then(unship),
};

async function perform(task: Uint8Array, worker: string): Promise<void> {
  executor ??= new Executor(
    worker,
    HANDLERS,
    countsWork ? new CountingMeter() : WALL_METER,
    withinCaches(PARAMETERS, cacheBytes),
  );
  try {
    await executor.run(task, link, () => Atomics.load(stop, 0) === 1);
    post({ kind: "idle" });
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    post({ kind: "idle", error: { name, message, stack } });
  }
}

parentPort?.on("message", (message: ToThread) => {
  if (message.kind === "task") void perform(message.task, message.worker);
  else if (message.kind === "answer") waiting?.resolve(message.answer);
  else if (message.kind === "lost") waiting?.reject(new LinkLost(message.reason));
  else executor?.forget(message.session);
});
