import { quoted } from "../../../core/wording.js";
import type { Sample } from "../input/lines.js";
import type { Reading } from "../reader.js";
import { cellsOf, filled, isMarked, isNumber, mostly, type Row, type Separator } from "./cells.js";
import { isPosition, resolveColumns } from "./chosen-columns.js";
import { type Columns, columnNamed, endColumns, namesEnds } from "./column-names.js";
import { findTop, type Top } from "./header.js";
import { WIDE } from "./matrix-shape.js";

/** How a table is laid out, as its first rows show. */
export interface Layout extends Top {
  readonly separator: Separator;
  readonly columns: Columns;
  /** The cells in a row. */
  readonly width: number;
  /** Whether a row may start with a label such as "#tag", which among numbers would be a comment. */
  readonly hasNames: boolean;
}

/** Row numbers are told from vertices once this many rows have counted up. */
const COUNTING_ROWS = 5;

/** Without a header the ends come first, provided that the other columns are plainly something else. */
function endsComeFirst(data: readonly Row[]): boolean {
  const numeric = (column: number): boolean => mostly(data, ({ cells }) => isNumber(cells[column]));
  if (mostly(data, ({ cells }) => filled(cells) >= WIDE)) return false;
  // Lists of neighbours, padded by a spreadsheet to one width.
  if (data.every(({ cells }) => cells.length === data[0].cells.length)) {
    if (new Set(data.map(({ cells }) => filled(cells))).size > 2) return false;
  }
  if (mostly(data, ({ cells }) => filled(cells.slice(2)) === 0) || data.length === 0) return true;
  if (!numeric(0) || !numeric(1)) {
    const isValue = (cell: string): boolean => cell === "" || isNumber(cell) || /^\d{4}-\d\d-\d\d/.test(cell);
    return !numeric(0) && !numeric(1) && mostly(data, ({ cells }) => cells.slice(2).every(isValue));
  }
  const start = Number(data[0].cells[0]);
  const countsRows = start <= 1 && data.every(({ cells }, i) => cells[0] === `${start + i}` && /^\d+$/.test(cells[2]));
  return !(countsRows && data.length >= COUNTING_ROWS);
}

function inferColumns({ lines }: Reading, { header, data }: Top, separator: Separator): Columns {
  // A header of numbers or of one word, such as a count of vertices, names no column.
  const names =
    header && (filled(header.cells) >= 2 || header.cells[0] === "") && !header.cells.every(isNumber)
      ? header
      : undefined;
  const columns = names ? endColumns(names.cells) : endsComeFirst(data) ? ([0, 1] as const) : undefined;
  if (columns) return columns;
  const { cells, line } = names ?? data[0];
  const cause = `it is not clear which two columns of ${quoted(cells.join(", "))} are the ends of an edge.`;
  const advice = [`Choose them with --columns A,B, by ${names ? "name or " : ""}position from 1.`];
  if (separator === " ") advice.push("A label that holds a space needs double quotes.");
  else if (data.length > 0 && data[0].cells.filter(isNumber).length > 3)
    advice.push("For a matrix, pass --format matrix.");
  throw lines.fault(line, `${cause} ${advice.join(" ")}`);
}

/** A header behind a comment mark, as NumPy and SNAP write it: the last such comment, if it fits the rows. */
function commentedHeader(sample: Sample, separator: Separator, first: Row, names: string[]): Row | undefined {
  return sample.lines
    .filter(({ text, number }) => number < first.line && isMarked(text.trim()))
    .map(({ text, number }) => ({ cells: cellsOf(text.replace(/^\s*[#%]+ */, ""), separator), line: number }))
    .findLast(({ cells }) => {
      const isHeader = names.length > 0 ? names.every((name) => columnNamed(cells, name) >= 0) : namesEnds(cells);
      // "# edges from a to" has the words of a header, but as prose it seldom has the width as well.
      return isHeader && cells.length === first.cells.length;
    });
}

/** The first rows of a table, without comments, and how they were split. */
export interface Opening {
  readonly sample: Sample;
  readonly separator: Separator;
  readonly rows: readonly Row[];
  readonly hasNames: boolean;
}

/** `wanted` are the columns that the user chose, if any. */
export function findLayout(reading: Reading, opening: Opening, wanted: readonly string[]): Layout {
  const { lines, options } = reading;
  const { sample, separator, rows, hasNames } = opening;
  const names = wanted.filter((column) => !isPosition(column));
  let top = findTop(reading, rows, names);
  if (!top.header && options.header === undefined) {
    const header = commentedHeader(sample, separator, top.data[0], names);
    if (header) top = { ...top, header, guessed: false };
  }
  const first = top.header && !top.header.cells.every(isNumber) ? top.header : (top.data[0] ?? rows[0]);
  const [a, b] =
    wanted.length > 0 ? resolveColumns(lines, "--columns", wanted, first) : inferColumns(reading, top, separator);
  return { ...top, separator, columns: [a, b], width: Math.max(2, first.cells.length), hasNames };
}
