import type { Parameters } from "../core/parameters.js";

/** The level that the local search works towards, for one budget. */
export class Target {
  private level = Infinity;
  /** A level that it skipped to and could not reach. */
  private tooLow = -1;
  private step: number;

  constructor(
    readonly budget: number,
    private readonly parameters: Parameters["localSearch"],
  ) {
    this.step = parameters.firstRetreat;
  }

  between(floor: number, highest: number): number {
    return Math.max(floor, Math.min(this.level, highest));
  }

  /** Skips to a forecast, unless a level has proved too low. */
  expect(forecast: number): void {
    if (this.tooLow < 0) this.level = Math.min(this.level, forecast);
  }

  /** After reaching a level at some cost, aims at the level that the whole budget should buy. */
  descend(reached: number, cost: number): void {
    const { longestSkip, shortestSkip, costExponent } = this.parameters;
    const share = Math.max(longestSkip, (cost / Math.max(1, this.budget)) ** (1 / costExponent));
    this.level = Math.min(
      reached - 1,
      Math.max(Math.ceil(reached * Math.min(share, 1 - shortestSkip)), this.tooLow + 1),
    );
  }

  /** Goes up from a level that it could not reach, at most halfway to the highest that would be of use. */
  retreat(failed: number, highest: number): void {
    this.tooLow = failed;
    this.level = Math.min(Math.ceil((failed + highest) / 2), failed + Math.max(1, Math.round(this.step * failed)));
    this.step = Math.min(1, 2 * this.step);
  }
}
