import type { Progress } from "../../io/results.js";

const TICK_MILLISECONDS = 200;
const CLEAR_LINE = "\r\x1b[K";

function row(cells: readonly (string | number)[], foundBy: string): string {
  return `${cells.map((cell) => String(cell).padStart(8)).join(" ")}  ${foundBy}\n`;
}

/** A line on standard error for each improvement. A terminal also gets a last line that ticks. */
export class ProgressDisplay {
  private readonly ticker: NodeJS.Timeout | undefined;
  private headed = false;
  private activity = "reading the graph";
  private gap = "";

  constructor(private readonly showBudgets: boolean) {
    const live = process.stderr.isTTY && process.env.TERM !== "dumb";
    this.ticker = live ? setInterval(() => this.print(""), TICK_MILLISECONDS).unref() : undefined;
  }

  show(progress: Progress): void {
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
    const first = <Cell>(cell: Cell): Cell[] => (this.showBudgets ? [cell] : []);
    if (!this.headed) this.print(row(["time", ...first("budget"), "lower", "upper", "cuts"], "found by"));
    this.headed = true;
    this.gap = upperBound === null ? "" : `, gap ${upperBound - lowerBound}`;
    this.print(row([`${seconds.toFixed(1)}s`, ...first(budget), lowerBound, upperBound ?? "-", cuts], foundBy));
  }

  /** Writes whole lines above the ticking one. */
  print(lines: string): void {
    if (!this.ticker) return void process.stderr.write(lines);
    const status = `${`${process.uptime().toFixed(1)}s`.padStart(8)}  ${this.activity}${this.gap}; Ctrl-C stops`;
    process.stderr.write(`${CLEAR_LINE}${lines}${status.slice(0, Math.max(1, process.stderr.columns - 1))}`);
  }

  close(): void {
    clearInterval(this.ticker);
    if (this.ticker) process.stderr.write(CLEAR_LINE);
  }
}
