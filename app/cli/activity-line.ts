import { grouped } from "../../core/wording.js";
import type { Activity } from "../../io/activity.js";
import type { TreeReading } from "../../io/results.js";

/** An estimate from less than this would be a guess. */
const LEAST_SECONDS = 0.5;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function describeTree({ nodesPerSecond, treeDone }: Omit<TreeReading, "treeNodes">): string {
  const percent = 100 * Math.min(treeDone, 0.99);
  const share = percent < 1e-4 ? "under 0.0001%" : `about ${Number(percent.toPrecision(2))}%`;
  const pace = nodesPerSecond < 10 ? nodesPerSecond.toFixed(1) : grouped(Math.round(nodesPerSecond));
  return `${pace} nodes/s, ${share} of the tree done`;
}

/** Says how far an activity has come, and how long the rest will take at its pace so far. */
export class ActivityLine {
  private latest: Activity;

  constructor(
    private readonly first: Activity,
    /** In seconds, like all the times here. */
    readonly startedAt: number,
  ) {
    this.latest = first;
  }

  /** False, and nothing changes, if this is the start of another. */
  advance(activity: Activity): boolean {
    const goesOn = activity.name === this.first.name && (activity.share ?? 0) >= (this.latest.share ?? 0);
    if (goesOn) this.latest = activity;
    return goesOn;
  }

  get finished(): boolean {
    return this.latest.share === 1;
  }

  at(now: number): string {
    const { name, share, bytes = 0 } = this.latest;
    const seconds = now - this.startedAt;
    if (share === undefined) {
      const pace = seconds < LEAST_SECONDS ? "" : ` at ${grouped(Math.round(bytes / 1e6 / seconds))} MB/s`;
      return `${name}, ${grouped(Math.round(bytes / 1e6))} MB${pace}`;
    }
    const gained = share - (this.first.share ?? 0);
    const left =
      seconds >= LEAST_SECONDS && gained > 0 ? `, about ${duration((seconds * (1 - share)) / gained)} left` : "";
    return `${name}, ${Math.floor(100 * share)}%${left}`;
  }
}
