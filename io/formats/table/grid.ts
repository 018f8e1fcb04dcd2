import { InputError } from "../../../core/errors.js";
import { quoted } from "../../../core/wording.js";
import type { Line, Lines } from "../input/lines.js";
import { cellsOf, filled, isComment, type Row, type Separator, withoutDictionary } from "./cells.js";

const SHOWN = { rows: 4, cells: 8 };

/** How a file's lines become rows of cells. */
export interface Grid {
  readonly separator: Separator;
  /** Whether a row may start with a label such as "#tag", which among numbers would be a comment. */
  readonly hasNames: boolean;
  /** NetworkX quotes nothing, and its dictionaries hold commas, so its rows are not CSV whatever their separator. */
  readonly hasDictionaries?: boolean;
}

function rowOf({ text, number }: Line, { separator, hasDictionaries }: Grid): Row {
  return { cells: cellsOf(hasDictionaries ? withoutDictionary(text) : text, separator), line: number };
}

function isContent({ cells }: Row, { hasNames }: Grid): boolean {
  return filled(cells) > 0 && !isComment(cells, hasNames);
}

/** The rows of a sample, without comments and empty ones. */
export function sampleRows(sample: readonly Line[], grid: Grid): Row[] {
  return sample.map((line) => rowOf(line, grid)).filter((row) => isContent(row, grid));
}

/** Gives `handle` each row that is not empty, and that `scan` has not taken. csv-parse takes over at the first quote. */
export async function eachRow(
  lines: Lines,
  grid: Grid,
  handle: (row: Row) => void,
  scan = (): void => {},
): Promise<void> {
  const take = (row: Row): unknown => filled(row.cells) > 0 && handle(row);
  const isCsv = grid.separator !== " " && !grid.hasDictionaries;
  while (await lines.more()) {
    for (scan(); lines.skipEmpty(); scan()) {
      const { at } = lines;
      const line = lines.take();
      const row = rowOf(line, grid);
      if (isCsv && line.text.includes('"') && isContent(row, grid)) {
        Object.assign(lines, { at, line: line.number });
        return (await import("./records.js")).readRecords(lines, grid.separator, take);
      }
      take(row);
    }
  }
}

/** A refusal, with the first rows below it as they were split. Any other error is returned as it is. */
export function withRows(error: unknown, rows: readonly Row[]): unknown {
  if (!(error instanceof InputError) || rows.length === 0) return error;
  const shown = rows.slice(0, SHOWN.rows).map(({ cells, line }) => {
    const more = cells.length > SHOWN.cells ? " | …" : "";
    return `\n  line ${line}: ${cells.slice(0, SHOWN.cells).map(quoted).join(" | ")}${more}`;
  });
  error.message += `\nIts first rows were split like this:${shown.join("")}`;
  return error;
}
