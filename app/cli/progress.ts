import type { Activity } from "../../io/activity.js";
import type { Progress, TreeReading } from "../../io/results.js";
import { ActivityLine, describeTree } from "./activity-line.js";

const TICK_MILLISECONDS = 200;
/** In a pipe, an activity gets a line after this many seconds, and later ones as far apart as a share of its age. */
const PIPED = { seconds: 2, shareOfAge: 0.2 };
const PIPED_TREE = { seconds: 5, mostSeconds: 600 };
const CLEAR_LINE = "\r\x1b[K";

function row(cells: readonly (string | number)[], foundBy: string): string {
  return `${cells.map((cell) => String(cell).padStart(8)).join(" ")}  ${foundBy}\n`;
}

function clock(seconds: number): string {
  return `${seconds.toFixed(1)}s`.padStart(8);
}

/** A line on standard error for each improvement. A terminal also gets a last line that ticks. */
export class ProgressDisplay {
  private readonly ticker: NodeJS.Timeout | undefined;
  private headed = false;
  private activity = "working";
  private gap = "";
  private line: ActivityLine | undefined;
  private pipedAt = 0;
  private tree: string | undefined;
  private treePipedAt = 0;
  /** The uptime from which the lines of bounds count their seconds. Each row of a campaign has its own. */
  private runBeganAt = 0;

  constructor(private readonly showBudgets: boolean) {
    const live = process.stderr.isTTY && process.env.TERM !== "dumb";
    this.ticker = live ? setInterval(() => this.print(""), TICK_MILLISECONDS).unref() : undefined;
  }

  readonly showActivity = (activity: Activity): void => {
    const now = process.uptime();
    if (!this.line?.advance(activity)) {
      this.line = new ActivityLine(activity, now);
      this.pipedAt = now;
    }
    const pause = Math.max(PIPED.seconds, PIPED.shareOfAge * (now - this.line.startedAt));
    if (this.ticker || this.line.finished || now - this.pipedAt < pause) return;
    this.pipedAt = now;
    this.print(`${clock(now)}  ${this.line.at(now)}\n`);
  };

  readonly showTree = (reading: TreeReading | undefined): void => {
    const now = process.uptime();
    const isFirst = this.tree === undefined;
    this.tree = reading && describeTree(reading);
    if (isFirst) this.treePipedAt = now;
    const age = now - this.runBeganAt;
    const pause = Math.min(PIPED_TREE.mostSeconds, Math.max(PIPED_TREE.seconds, PIPED.shareOfAge * age));
    if (this.ticker || !this.tree || now - this.treePipedAt < pause) return;
    this.treePipedAt = now;
    this.print(`${clock(age)}  ${this.tree}\n`);
  };

  show(progress: Progress, tag = ""): void {
    this.line = undefined;
    if (progress.type === "waiting") {
      this.activity = `waiting for a ${progress.role} node`;
      this.print(
        `No ${progress.role} node is alive. Waiting for one: start \`interdict ${progress.role} --nats URL\`.\n`,
      );
      return;
    }
    this.activity = "searching";
    if (progress.type === "working") return;
    const { seconds, budget = "", lowerBound, upperBound, cuts, foundBy } = progress;
    this.runBeganAt = process.uptime() - seconds;
    const first = <Cell>(cell: Cell): Cell[] => (this.showBudgets ? [cell] : []);
    if (!this.headed) this.print(row(["time", ...first("budget"), "lower", "upper", "cuts"], "found by"));
    this.headed = true;
    this.gap = upperBound === null ? "" : `, gap ${upperBound - lowerBound}`;
    this.print(tag + row([`${seconds.toFixed(1)}s`, ...first(budget), lowerBound, upperBound ?? "-", cuts], foundBy));
  }

  /** Writes whole lines above the ticking one. */
  print(lines: string): void {
    if (!this.ticker) return void process.stderr.write(lines);
    const doing =
      this.line && !this.line.finished ? this.line.at(process.uptime()) : `${this.tree ?? this.activity}${this.gap}`;
    const status = `${clock(process.uptime())}  ${doing}; Ctrl-C stops`;
    process.stderr.write(`${CLEAR_LINE}${lines}${status.slice(0, Math.max(1, process.stderr.columns - 1))}`);
  }

  close(): void {
    clearInterval(this.ticker);
    this.clear();
  }

  /** Makes way for what another stream is about to show. */
  clear(): void {
    if (this.ticker) process.stderr.write(CLEAR_LINE);
  }
}

/** Lends `work` a display, unless the command is to be quiet. */
export async function withDisplay<Result>(
  { quiet }: { readonly quiet?: boolean },
  work: (display: ProgressDisplay | undefined) => Promise<Result>,
): Promise<Result> {
  const display = quiet ? undefined : new ProgressDisplay(false);
  return work(display).finally(() => display?.close());
}
