/**
 * A long computation in short stages. It yields, every few milliseconds, the share of its work that is done, so that its
 * caller can show progress, hear a signal, or give up.
 */
export type Stages<Result> = Generator<number, Result>;

/** Runs all the stages without a break. */
export function atOnce<Result>(stages: Stages<Result>): Result {
  for (;;) {
    const { done, value } = stages.next();
    if (done) return value;
  }
}

/** The same stages as one stretch of a longer computation, from one share of that to another. */
export function* between<Result>(from: number, to: number, stages: Stages<Result>): Stages<Result> {
  for (;;) {
    const { done, value } = stages.next();
    if (done) return value;
    yield from + (to - from) * value;
  }
}
