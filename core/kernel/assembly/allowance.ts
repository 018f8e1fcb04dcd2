import { shouldPause, shouldStop } from "./host";

const NODES_BETWEEN_CHECKS = 1024;

/** True once the host has asked the running sweep to stop. */
export let stopped: bool = false;
export let pausing: bool = false;
/** The search was broken off for a pause, at a point from which others can take it up. */
export let suspended: bool = false;
/** Search nodes since the instance was made. */
export let nodes: i64 = 0;

let limit: i64 = 0;
let grain: i64 = 0;
let nextCheck: i64 = 0;

export function startSweep(): void {
  stopped = false;
  pausing = false;
}

/**
 * Grants the next search `count` nodes; 0 grants any number. With `splitFrom`, a pause suspends the search
 * in a subtree that has taken more nodes than that. Smaller subtrees are finished.
 */
export function allow(count: i32, splitFrom: i32 = 0): void {
  limit = count > 0 ? nodes + count : i64.MAX_VALUE;
  grain = splitFrom > 0 ? splitFrom : i64.MAX_VALUE;
  suspended = false;
}

/** Whether the search was cut short, by its limit or by the host. Its "no" then proves nothing. */
export function exhausted(): bool {
  return nodes > limit;
}

/** Call between two branches of a subtree that began at node `entered`. True if the search is suspended here. */
export function suspends(entered: i64): bool {
  if (!pausing || nodes - entered <= grain || exhausted()) return false;
  suspended = true;
  limit = -1;
  return true;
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
