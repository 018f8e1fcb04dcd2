/** On networks the cost of a level grows about as this power of its inverse. It only sets how many to skip. */
const COST_EXPONENT = 3.5;
const LONGEST_SKIP = 0.7;
/** The share by which the first retreat raises the level. Each further one doubles it. */
const FIRST_RETREAT = 0.04;

/** The level that the local search works towards, for one budget. */
export class Target {
  private level = Infinity;
  /** A level that it skipped to and could not reach. */
  private tooLow = -1;
  private step = FIRST_RETREAT;

  constructor(readonly budget: number) {}

  between(floor: number, highest: number): number {
    return Math.max(floor, Math.min(this.level, highest));
  }

  /** Skips to a forecast, unless a level has proved too low. */
  expect(forecast: number): void {
    if (this.tooLow < 0) this.level = Math.min(this.level, forecast);
  }

  /** After reaching a level at some cost, aims at the level that the whole budget should buy. */
  descend(reached: number, cost: number): void {
    const share = Math.max(LONGEST_SKIP, (cost / Math.max(1, this.budget)) ** (1 / COST_EXPONENT));
    this.level = Math.min(reached - 1, Math.max(Math.ceil(reached * share), this.tooLow + 1));
  }

  /** Goes up from a level that it could not reach, at most halfway to the highest that would be of use. */
  retreat(failed: number, highest: number): void {
    this.tooLow = failed;
    this.level = Math.min(Math.ceil((failed + highest) / 2), failed + Math.max(1, Math.round(this.step * failed)));
    this.step = Math.min(1, 2 * this.step);
  }
}
