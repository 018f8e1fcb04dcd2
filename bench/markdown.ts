import type { Cells } from "./suite.js";

/** A table with a column for every key of any row. */
export function markdownTable(rows: readonly Cells[]): string {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const line = (cell: (column: string) => string | number): string =>
    `| ${columns.map((column) => String(cell(column)).replaceAll("|", "\\|")).join(" | ")} |`;
  return [line((column) => column), line(() => "---"), ...rows.map((row) => line((column) => row[column] ?? ""))].join(
    "\n",
  );
}
