import type { Entry } from "./step.js";

/** What the schedule knows of one step: the time that it has had, and what it has gained. */
export class Account {
  /** Its seconds, each divided by the weight that it had then. Jobs under way are charged in advance. */
  used = 0;
  /** The seconds of its longest job. */
  slowest = 0;
  running = 0;
  isGaining = true;
  /** From 0 to 1. It rises to a gain at once, and falls towards a lower one by degrees. */
  private standing = 1;

  constructor(
    readonly entry: Entry,
    private readonly memory: number,
  ) {}

  get weight(): number {
    return Math.max(this.entry.leastShare ?? 1, this.standing);
  }

  noteGain(gain: number): void {
    this.isGaining = gain > 0;
    this.standing = Math.max(gain, this.memory * this.standing + (1 - this.memory) * gain);
  }

  /** A job begins that is to take so long. */
  open(planned: number): void {
    this.running++;
    this.used += planned / this.weight;
  }

  /** It has ended, or has been cancelled, after so many seconds. */
  close(planned: number, seconds: number): void {
    this.running--;
    this.used += (seconds - planned) / this.weight;
    this.slowest = Math.max(this.slowest, seconds);
  }
}
