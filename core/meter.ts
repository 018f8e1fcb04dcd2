/** Measures a worker's work, either by the time that it takes or by counting it. */
export interface Meter {
  /** Only differences mean anything. */
  readonly seconds: number;
  /** Reports work that has been done, as about the time that it takes on a common processor. */
  count(nanoseconds: number): void;
}

/** Gives the same reading for the same work, on any machine and under any load. */
export class CountingMeter implements Meter {
  seconds = 0;

  count(nanoseconds: number): void {
    this.seconds += nanoseconds / 1e9;
  }
}
