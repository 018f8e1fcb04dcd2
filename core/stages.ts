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

/** The entries of lists that one stage takes. */
const STAGE = 2 ** 18;
/** Visiting a list takes about as long as this many entries do. */
const ENTRIES_A_LIST = 8;

/** Visits each of the lists that start at these places, the last of which is their end. */
export function* inStages(starts: Uint32Array, visit: (list: number) => void): Stages<void> {
  const count = starts.length - 1;
  const workBefore = (list: number): number => starts[list] - starts[0] + ENTRIES_A_LIST * list;
  const visitFrom = (first: number): number => {
    let list = first;
    for (const end = workBefore(first) + STAGE; list < count && workBefore(list) < end; list++) visit(list);
    return list;
  };
  for (let next = 0; next < count; yield workBefore(next) / workBefore(count)) next = visitFrom(next);
}
