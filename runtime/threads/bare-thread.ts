import { Worker } from "node:worker_threads";
import { builtFile } from "../../core/graph/built-file.js";
import type { ThreadData } from "./thread-protocol.js";

/** The clique search recurses once for each vertex that it fixes. */
const STACK_MEGABYTES = 64;
/** V8 grows and shrinks this part of the heap with the pace of the work, by 30 MB a thread if it is left to itself. */
const YOUNG_MEGABYTES = 12;

/** The launcher and the command are bundled apart, each with a copy of this file, so the list must be a global. */
const SPARES: unique symbol = Symbol.for("clique-interdiction.spare-threads");
const shared = globalThis as { [SPARES]?: Set<BareThread> };

/** A worker thread that has had no task yet. */
export interface BareThread extends ThreadData {
  readonly thread: Worker;
}

function start(): BareThread {
  const workerData: ThreadData = { stop: new Int32Array(new SharedArrayBuffer(4)) };
  const script = builtFile("#worker");
  const resourceLimits = { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_MEGABYTES };
  // The host program's own flags, such as --input-type, would not suit this script.
  return { ...workerData, thread: new Worker(script, { workerData, execArgv: [], resourceLimits }) };
}

/** Starts threads before anything asks for them. They keep no process alive, and one that breaks is forgotten. */
export function startSpares(count: number): void {
  const spares = new Set(Array.from({ length: count }, start));
  for (const spare of spares) {
    const forget = (): void => void spares.delete(spare);
    spare.thread.on("error", forget).on("exit", forget).unref();
  }
  shared[SPARES] = spares;
}

/** A spare thread, or else a new one. */
export function takeThread(): BareThread {
  const [spare] = shared[SPARES] ?? [];
  if (!spare) return start();
  shared[SPARES]?.delete(spare);
  spare.thread.ref();
  return spare;
}

export function endSpares(): void {
  for (const { thread } of shared[SPARES] ?? []) void thread.terminate();
  delete shared[SPARES];
}
