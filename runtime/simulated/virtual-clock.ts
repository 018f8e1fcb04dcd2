import { setImmediate } from "node:timers/promises";
import type { Clock } from "../clock.js";

interface Event {
  readonly at: number;
  readonly happen: () => unknown;
}

/** Time that jumps from one event to the next. Events of one moment happen in the order in which they were set. */
export class VirtualClock implements Clock {
  now = 0;
  private events: Event[] = [];

  /** If the callback returns a promise, time stands still until that is settled. */
  after(seconds: number, happen: () => unknown): () => void {
    const event = { at: this.now + seconds, happen };
    this.events.splice(this.events.findLastIndex(({ at }) => at <= event.at) + 1, 0, event);
    return () => {
      this.events = this.events.filter((other) => other !== event);
    };
  }

  /** Throws if the work is not done although nothing is left to happen. */
  async until(work: Promise<void>): Promise<void> {
    let wake = (): void => {};
    let done = false;
    const end = (): void => {
      done = true;
      wake();
    };
    work.then(end, end);
    // The real event loop gets a turn between events, so that signals and timers are heard.
    for (await setImmediate(); !done; await setImmediate()) {
      await new Promise<void>((resolve, reject) => {
        wake = resolve;
        this.advance().then(resolve, reject);
      });
    }
    return work;
  }

  protected async advance(): Promise<void> {
    const event = this.events.shift();
    if (!event) throw new Error("The simulated run has stalled.");
    this.now = event.at;
    await event.happen();
  }
}
