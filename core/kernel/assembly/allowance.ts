import { shouldPause, shouldStop } from "./host";

const NODES_BETWEEN_POLLS = 1024;

/** How many more nodes a search may take, and what its caller has asked of it. */
@unmanaged
export class Allowance {
  stopped: bool = false;
  pausing: bool = false;
  /** The search was broken off for a pause, at a point from which others can take it up. */
  suspended: bool = false;
  nodes: i64 = 0;
  private limit: i64 = 0;
  private grain: i64 = 0;
  private nextPoll: i64 = 0;

  startCall(): void {
    this.stopped = false;
    this.pausing = false;
  }

  /**
   * Grants the next search `count` nodes; 0 grants any number. With `splitFrom`, a pause suspends the search
   * in a subtree that has taken more nodes than that. Smaller subtrees are finished.
   */
  allow(count: i32, splitFrom: i32 = 0): void {
    this.limit = count > 0 ? this.nodes + count : i64.MAX_VALUE;
    this.grain = splitFrom > 0 ? splitFrom : i64.MAX_VALUE;
    this.suspended = false;
  }

  /** Whether the search was cut short, by its limit or by the caller. Its "no" then proves nothing. */
  exhausted(): bool {
    return this.nodes > this.limit;
  }

  /** Call between two branches of a subtree that began at node `entered`. True if the search is suspended here. */
  suspends(entered: i64): bool {
    if (!this.pausing || this.nodes - entered <= this.grain || this.exhausted()) return false;
    this.suspended = true;
    this.limit = -1;
    return true;
  }

  private poll(): void {
    this.nextPoll = this.nodes + NODES_BETWEEN_POLLS;
    this.pausing = shouldPause();
    if (!shouldStop()) return;
    this.stopped = true;
    this.limit = -1;
  }

  /** Counts nodes, and tells whether the search may go on. */
  spend(count: i32): bool {
    this.nodes += count;
    if (this.nodes >= this.nextPoll) this.poll();
    return this.nodes <= this.limit;
  }
}
