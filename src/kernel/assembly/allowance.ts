import { shouldPause, shouldStop } from "./host";

const NODES_BETWEEN_CHECKS = 1024;

/** True once the host has asked the running sweep to stop. */
export let stopped: bool = false;
export let pausing: bool = false;
/** Search nodes since the instance was made. */
export let nodes: i64 = 0;

let limit: i64 = 0;
let nextCheck: i64 = 0;

export function startSweep(): void {
  stopped = false;
  pausing = false;
}

/** Grants the next search this many nodes; 0 grants any number. */
export function allow(count: i32): void {
  limit = count > 0 ? nodes + count : i64.MAX_VALUE;
}

/** Whether the search was cut short, by its limit or by the host. Its "no" then proves nothing. */
export function exhausted(): bool {
  return nodes > limit;
}

function check(): void {
  nextCheck = nodes + NODES_BETWEEN_CHECKS;
  pausing = shouldPause();
  if (!shouldStop()) return;
  stopped = true;
  limit = -1;
}

/** Counts work, and tells whether the search may go on. */
export function spend(count: i32): bool {
  nodes += count;
  if (nodes >= nextCheck) check();
  return nodes <= limit;
}
