export interface Settings {
  /** Seconds, in place of each row's own limit. */
  readonly timeLimit?: number;
  /** How many seeds a row is run with, where a suite compares two times. */
  readonly repeat?: number;
}

/** What one row gave. */
export interface Verdict {
  /** The table's columns, in order. */
  readonly cells: Record<string, string | number>;
  /** Figures for the suite's conclusion. They are saved, and not printed. */
  readonly data?: unknown;
  /** Targets that were not met, such as a time. */
  readonly missed: string[];
  /** False claims and crashes. Any of these fails the benchmark. */
  readonly wrong: string[];
}

export interface Conclusion {
  /** Markdown. */
  readonly text: string;
  readonly missed: string[];
}

export interface Row<Context> {
  /** Unique in its suite. `--only` and `--resume` go by it. */
  readonly name: string;
  run(context: Context, settings: Settings): Promise<Verdict>;
}

export interface Suite<Context = unknown> {
  readonly name: string;
  /** The targets, in a sentence. */
  readonly summary: string;
  /** Throws `Unavailable` to skip the suite. */
  rows(): Row<Context>[];
  /** Draws the rows that were run together: prints tables, writes pictures, and judges targets on the whole. */
  conclude?(verdicts: ReadonlyMap<string, Verdict>): Conclusion;
  /** Starts what the rows share, if any row is to run. */
  start?(): Promise<Context>;
  stop?(context: Context): Promise<void>;
}

/** Something that a suite needs is not on this machine. */
export class Unavailable extends Error {}
