import type { Worker } from "node:worker_threads";

/** Node 20's V8. Changing a flag in mid-run may upset another version, so no other is touched. */
const NEEDS_GUARD = process.versions.v8.startsWith("11.3.");

let ending = 0;

function allowMarkingTasks(allowed: boolean): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(`--${allowed ? "" : "no-"}incremental-marking-task`);
}

/**
 * Terminates a thread that has done work. Node 20 forgets a thread before V8 has stopped optimising its functions, and
 * aborts the whole process if the optimiser then schedules a garbage collection. So none is scheduled meanwhile; the
 * other threads still collect as they allocate.
 */
export async function endThread(thread: Worker): Promise<void> {
  if (NEEDS_GUARD && ending++ === 0) allowMarkingTasks(false);
  try {
    await thread.terminate();
  } finally {
    if (NEEDS_GUARD && --ending === 0) allowMarkingTasks(true);
  }
}
