import { List } from "./memory";
import { Tuning } from "./tuning";

// Both questions go to the `Control` of the call in hand.

/** True ends the running operation, which then reports that it is incomplete. */
export declare function shouldStop(): bool;

/** True ends a sweep once its current anchor is finished. */
export declare function shouldPause(): bool;

/** What the objects of one instance share with its caller. */
@unmanaged
export class Host {
  /** The caller fills it before it makes any other object. */
  public readonly tuning: Tuning = new Tuning();
  /** Where the caller puts the arrays that it passes. */
  public readonly staging: List = new List();
  private work: f64 = 0;

  public constructor(readonly seed: u32) {}

  /** Counts `steps` of about so many nanoseconds each. The figures are measured ones, and right within a factor of two. */
  @inline
  count(steps: i32, nanoseconds: f64): void {
    this.work += <f64>steps * nanoseconds;
  }

  /** The nanoseconds counted since the last call. */
  public takeWork(): f64 {
    const work = this.work;
    this.work = 0;
    return work;
  }
}
