export interface Settings {
  /** Seconds, in place of each row's own limit. */
  readonly timeLimit?: number;
  /** The same, for the dense instances whose optimum is not known. It goes before `timeLimit`. */
  readonly openLimit?: number;
  /** How many seeds a row is run with, where a suite compares two times. */
  readonly repeat?: number;
}

export type Cells = Record<string, string | number>;

/** What one row gave. */
export interface Verdict<Data = unknown> {
  /** The table's columns, in order. They may go on the page, so they hold no targets. */
  readonly cells: Cells;
  /** Figures for the suite's conclusion. They are saved as JSON, and not printed. */
  readonly data: Data;
  /** Targets that were not met, such as a time. */
  readonly missed: string[];
  /** False claims and crashes. Any of these fails the benchmark. */
  readonly wrong: string[];
}

export type Finished<Data = unknown> = Verdict<Data> & { readonly name: string };

export interface Picture {
  readonly file: string;
  readonly title: string;
  readonly svg: string;
}

export interface Conclusion {
  /** Markdown for the page: what was found, without targets. */
  readonly text: string;
  readonly pictures?: Picture[];
  readonly missed?: string[];
}

export interface Row<Data, Context> {
  /** Unique in its suite. `--only` and `--resume` go by it. */
  readonly name: string;
  /** A row that throws counts as wrong. */
  run(context: Context, settings: Settings): Promise<Verdict<Data>>;
}

export interface Suite<Data = unknown, Context = unknown> {
  readonly name: string;
  /** What is measured, in plain sentences for the page. */
  readonly about: string;
  /** For the terminal only. */
  readonly targets?: string;
  /** The variables that its command needs, as the page shows them. */
  readonly environment?: string;
  /** Whether the page has a line for each row. */
  readonly listsRows?: boolean;
  /** Throws `Unavailable` to skip the suite. */
  rows(): Row<Data, Context>[];
  /** Sums up the rows that were run and not wrong, of which there is at least one. */
  conclude?(rows: readonly Finished<Data>[]): Conclusion;
  /** Starts what the rows share, if any row is to run. */
  start?(): Promise<Context>;
  stop?(context: Context): Promise<void>;
}

/** Something that a suite needs is not on this machine. */
export class Unavailable extends Error {}
