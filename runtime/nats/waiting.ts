import { setTimeout as sleep } from "node:timers/promises";

const TICKS = 12;
/** A run that has been told to end must do so within the second. Any other can wait for a slow server. */
const TIDYING_MILLISECONDS = { ending: 600, most: 5000 };

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Rejects if the work takes longer. The work itself goes on, and its later failure is ignored. The time is counted
 * in ticks, so that a stall of this process, in which no answer could be read, uses up only one.
 */
export function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>((_, reject) => {
    let ticks = 0;
    timer = setInterval(() => {
      if (++ticks >= TICKS) reject(new Error(`no answer in ${milliseconds / 1000} s`));
    }, milliseconds / TICKS).unref();
  });
  return Promise.race([work, late]).finally(() => clearInterval(timer));
}

/** Like `within`, for the tidying after a run, which is cut short once `ending` has aborted. */
export function whileLeaving(work: Promise<void>, ending: AbortSignal | undefined): Promise<void> {
  const done = new AbortController();
  const hurried = new Promise<void>((resolve) => {
    const hurry = (): void => resolve(within(TIDYING_MILLISECONDS.ending, work));
    if (ending?.aborted) hurry();
    else ending?.addEventListener("abort", hurry, { signal: done.signal });
  });
  return Promise.race([within(TIDYING_MILLISECONDS.most, work), hurried]).finally(() => done.abort());
}

/** Resolves early when the signal aborts. */
export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(milliseconds, undefined, { signal }).catch(() => undefined);
}

/** Calls made while the work is under way share its result. */
export function oneAtATime<Arguments extends unknown[], Result>(
  work: (...given: Arguments) => Promise<Result>,
): (...given: Arguments) => Promise<Result> {
  let running: Promise<Result> | undefined;
  return (...given) => {
    running ??= work(...given).finally(() => {
      running = undefined;
    });
    return running;
  };
}
