import type { Line, Lines } from "../input/lines.js";
import { cellsOf, filled, type Row, type Separator } from "./cells.js";

/** The rows of a sample, without the empty ones. */
export function sampleRows(sample: readonly Line[], separator: Separator): Row[] {
  return sample
    .map(({ text, number }) => ({ cells: cellsOf(text, separator), line: number }))
    .filter(({ cells }) => filled(cells) > 0);
}

/** Gives `handle` each row after line `after` that is not empty. That line must be within the sample. */
export async function eachRow(
  lines: Lines,
  separator: Separator,
  after: number,
  handle: (row: Row) => void,
): Promise<void> {
  lines.skipThrough(after);
  if (separator === " ") return lines.each(({ text, number }) => handle({ cells: cellsOf(text, " "), line: number }));
  const { readRecords } = await import("./records.js");
  return readRecords(lines, separator, (row) => filled(row.cells) > 0 && handle(row));
}
