import type { Verdict } from "./suite.js";

const CELL_WIDTH = 8;

/** Prints each row as soon as it is known, under a header taken from the first that has cells. */
export class Table {
  private readonly nameWidth: number;
  private columns: string[] | undefined;

  constructor(names: readonly string[]) {
    this.nameWidth = Math.max(...names.map((name) => name.length));
  }

  print(name: string, { cells, missed, wrong }: Verdict): void {
    if (!this.columns && Object.keys(cells).length > 0) {
      this.columns = Object.keys(cells);
      this.line("", (column) => column, "targets");
    }
    const outcome =
      wrong.length > 0 ? `WRONG: ${wrong.join("; ")}` : missed.length > 0 ? `missed: ${missed.join("; ")}` : "met";
    this.line(name, (column) => String(cells[column] ?? ""), outcome);
  }

  private line(name: string, cell: (column: string) => string, outcome: string): void {
    const cells = (this.columns ?? []).map((column) => cell(column).padStart(Math.max(CELL_WIDTH, column.length)));
    console.log([name.padEnd(this.nameWidth), ...cells, outcome].join("  "));
  }
}
