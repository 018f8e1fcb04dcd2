import type { Status } from "../../io/results.js";
import type { RunOptions } from "../options.js";

const LONGEST_TIMER = 2 ** 31 - 1;

/** Ends a run at its time limit or at its caller's signal, and remembers which it was. */
export class Deadline {
  private readonly controller = new AbortController();
  private readonly startedAt: number;
  private timer: NodeJS.Timeout | undefined;
  private readonly interrupt = (): void => this.controller.abort("interrupted");

  constructor(private readonly options: Pick<RunOptions, "timeLimit" | "startedAt" | "signal">) {
    this.startedAt = options.startedAt ?? performance.now();
    options.signal?.addEventListener("abort", this.interrupt);
    if (options.signal?.aborted) this.interrupt();
    this.arm();
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get seconds(): number {
    return Math.round(performance.now() - this.startedAt) / 1000;
  }

  /** The seconds left; infinite with no limit. */
  get remaining(): number {
    return (this.options.timeLimit ?? Infinity) - this.seconds;
  }

  /** A deadline that comes with this one or after `seconds`, whichever is first. */
  within(seconds: number): Deadline {
    // A loop of turns that end at once never lets the timer fire.
    if (this.remaining <= 0) this.controller.abort("time-limit");
    return new Deadline({ timeLimit: seconds, signal: this.signal });
  }

  status(solved: boolean): Status {
    return solved ? "optimal" : this.signal.reason;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.options.signal?.removeEventListener("abort", this.interrupt);
  }

  private arm(): void {
    const { remaining } = this;
    if (remaining <= 0) this.controller.abort("time-limit");
    else this.timer = setTimeout(() => this.arm(), Math.min(1000 * remaining, LONGEST_TIMER));
  }
}
