import type { Meter } from "../core/meter.js";

const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** The time of a run, which is real or simulated. */
export interface Clock {
  /** In seconds. Only differences mean anything. */
  readonly now: number;
  /** Calls back later, even for 0 seconds. Returns a function that takes the call back. */
  after(seconds: number, callback: () => void): () => void;
  /** Lets time pass until the work is done. */
  until(work: Promise<void>): Promise<void>;
}

export const WALL_CLOCK: Clock = {
  get now(): number {
    return performance.now() / 1000;
  },
  after(seconds, callback) {
    if (seconds === 0) {
      const immediate = setImmediate(callback);
      return () => clearImmediate(immediate);
    }
    const timer = setTimeout(callback, Math.min(1000 * seconds, LONGEST_TIMER_MILLISECONDS));
    return () => clearTimeout(timer);
  },
  until: (work) => work,
};

/** Measures work by the time that it takes. */
export const WALL_METER: Meter = {
  get seconds(): number {
    return WALL_CLOCK.now;
  },
  count() {},
};
