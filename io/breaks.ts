import { setImmediate } from "node:timers/promises";
import type { Stages } from "../core/stages.js";
import type { Activity, ActivityOptions } from "./activity.js";

const MILLISECONDS_AT_ONCE = 50;

/** Runs the stages, with breaks in which timers, signals and connections are served. An abort rejects with its reason. */
export async function withBreaks<Result>(
  name: Activity["name"],
  stages: Stages<Result>,
  { onActivity, signal }: ActivityOptions,
): Promise<Result> {
  for (let since = performance.now(); ; ) {
    const { done, value } = stages.next();
    if (done) return value;
    if (performance.now() - since < MILLISECONDS_AT_ONCE) continue;
    onActivity?.({ name, share: value });
    await setImmediate();
    signal?.throwIfAborted();
    since = performance.now();
  }
}
