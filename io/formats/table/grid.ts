import type { Line, Lines } from "../input/lines.js";
import { cellsOf, filled, isComment, type Row, type Separator, withoutDictionary } from "./cells.js";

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

/** The rows of a sample, without comments and empty ones. */
export function sampleRows(sample: readonly Line[], grid: Grid): Row[] {
  const rows = sample.map((line) => rowOf(line, grid));
  return rows.filter(({ cells }) => filled(cells) > 0 && !isComment(cells, grid.hasNames));
}

/** Gives `handle` each row that is not empty, and that `scan` has not taken. csv-parse takes over at the first quote. */
export async function eachRow(lines: Lines, grid: Grid, handle: (row: Row) => void, scan?: () => void): Promise<void> {
  const take = (row: Row): unknown => filled(row.cells) > 0 && handle(row);
  const isCsv = grid.separator !== " " && !grid.hasDictionaries;
  while (await lines.more()) {
    for (scan?.(); lines.skipEmpty(); scan?.()) {
      const { at } = lines;
      const line = lines.take();
      const row = rowOf(line, grid);
      if (isCsv && line.text.includes('"') && sampleRows([line], grid).length > 0) {
        Object.assign(lines, { at, line: line.number });
        return (await import("./records.js")).readRecords(lines, grid.separator, take);
      }
      take(row);
    }
  }
}
