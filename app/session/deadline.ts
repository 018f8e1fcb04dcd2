import type { Status } from "../../io/results.js";
import { WALL_CLOCK } from "../../runtime/clock.js";
import type { RunOptions } from "../options.js";

/** Ends a run at its time limit or at its caller's signal, and remembers which it was. */
export class Deadline {
  private readonly controller = new AbortController();
  private readonly startedAt: number;
  private stopWaiting: (() => void) | undefined;
  private readonly interruption = new AbortController();
  readonly interrupt = (): void => {
    this.controller.abort("interrupted");
    this.interruption.abort();
  };

  constructor(private readonly options: Pick<RunOptions, "timeLimit" | "startedAt" | "signal" | "repeatable">) {
    this.startedAt = options.startedAt ?? performance.now();
    options.signal?.addEventListener("abort", this.interrupt);
    if (options.signal?.aborted) this.interrupt();
    this.arm();
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** For work on the outputs, which the time limit does not end. */
  get interrupted(): AbortSignal {
    return this.interruption.signal;
  }

  get seconds(): number {
    return Math.round(performance.now() - this.startedAt) / 1000;
  }

  /** The seconds left; infinite with no limit. */
  get remaining(): number {
    return (this.options.timeLimit ?? Infinity) - this.seconds;
  }

  /** A repeatable run takes the same course under any time limit, so it plans as if it had none. */
  secondsLeft(): number {
    return this.options.repeatable ? Infinity : Math.max(0, this.remaining);
  }

  status(solved: boolean): Status {
    return solved ? "optimal" : this.signal.reason;
  }

  dispose(): void {
    this.stopWaiting?.();
    this.options.signal?.removeEventListener("abort", this.interrupt);
  }

  private arm(): void {
    const { remaining } = this;
    if (remaining <= 0) this.controller.abort("time-limit");
    else this.stopWaiting = WALL_CLOCK.after(remaining, () => this.arm());
  }
}
