import { InputError } from "../../errors.js";
import { fileFault, unreadFormat } from "../input/faults.js";
import type { Sample } from "../input/lines.js";
import type { Reading, ReadOptions } from "../reader.js";
import { quoted } from "../wording.js";
import { cellsOf, filled, isMarked, isNumber, mostly, type Row, type Separator } from "./cells.js";
import { type Columns, columnNamed, endColumns, namesEnds } from "./column-names.js";
import { findTop, type Top } from "./header.js";
import { isMatrix } from "./matrix.js";
import { chooseSeparator } from "./separator.js";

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

/** "#tag,#other" is an edge between names; "# about, this" and "#about" are comments. */
export function isComment(cells: readonly string[], hasNames: boolean): boolean {
  return isMarked(cells[0]) && (!hasNames || filled(cells) < 2 || /^(?:#+|%+)(?:\s|$)/.test(cells[0]));
}

function requestedColumns({ columns, header }: ReadOptions): string[] {
  if (columns === undefined) return [];
  const wanted = (typeof columns === "string" ? columns.split(",") : columns).map((column) => String(column).trim());
  if (wanted.length !== 2 || wanted[0] === wanted[1] || wanted.some((column) => /^0*$/.test(column))) {
    throw new InputError("--columns takes two different columns, by name or by position from 1, as in --columns 1,2.");
  }
  if (header === false && !wanted.every(isPosition)) {
    throw new InputError("With --no-header, --columns takes positions, as in --columns 1,2.");
  }
  return wanted;
}

function isPosition(column: string): boolean {
  return /^\d+$/.test(column);
}

function resolveColumns({ lines }: Reading, wanted: readonly string[], { cells, line }: Row): Columns {
  const [first, second] = wanted.map((column) => {
    const index = isPosition(column) ? Number(column) - 1 : columnNamed(cells, column);
    if (index >= 0 && index < cells.length) return index;
    throw lines.fault(line, `--columns asks for ${quoted(column)}, but the columns are ${quoted(cells.join(", "))}.`);
  });
  if (first === second) throw lines.fault(line, "--columns names the same column twice.");
  return [first, second];
}

/** Without a header the ends come first, provided that the other columns are plainly something else. */
function endsComeFirst(data: readonly Row[]): boolean {
  const numeric = (column: number): boolean => mostly(data, ({ cells }) => isNumber(cells[column]));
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

function inferColumns({ lines }: Reading, { header, data }: Top): Columns {
  // A header of numbers or of one word, such as a count of vertices, names no column.
  const names = header && filled(header.cells) >= 2 && !header.cells.every(isNumber) ? header : undefined;
  const columns = names ? endColumns(names.cells) : endsComeFirst(data) ? ([0, 1] as const) : undefined;
  if (columns) return columns;
  const { cells, line } = names ?? data[0];
  const cause = `it is not clear which two columns of ${quoted(cells.join(", "))} are the ends of an edge.`;
  throw lines.fault(line, `${cause} Choose them with --columns A,B, by ${names ? "name or " : ""}position from 1.`);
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

/** The layout, or nothing for a file of comments alone. */
export function findLayout(reading: Reading, sample: Sample): Layout | undefined {
  const { lines, options } = reading;
  const wanted = requestedColumns(options);
  const names = wanted.filter((column) => !isPosition(column));
  const separator = chooseSeparator(sample.lines, options.format);
  const all = sample.lines
    .map(({ text, number }) => ({ cells: cellsOf(text, separator), line: number }))
    .filter(({ cells }) => filled(cells) > 0);
  const unmarked = all.filter(({ cells }) => !isMarked(cells[0]));
  const hasNames = !mostly(unmarked, ({ cells }) => isNumber(cells[0]) || (namesEnds(cells) && unmarked.length > 1));
  const rows = all.filter(({ cells }) => !isComment(cells, hasNames));
  if (rows.length === 0) {
    if (sample.whole) return undefined;
    throw fileFault(lines.name, "starts with too many comments or empty rows for its layout to be found.");
  }
  if (wanted.length === 0 && !rows.some(({ cells }) => namesEnds(cells)) && isMatrix(rows, sample.whole)) {
    const advice = "Save it as a list of edges or, if it is one, pass --columns A,B.";
    throw unreadFormat(lines.name, "an adjacency matrix", advice);
  }

  let top = findTop(reading, rows, names);
  if (!top.header && options.header === undefined) {
    const header = commentedHeader(sample, separator, top.data[0], names);
    if (header) top = { ...top, header, guessed: false };
  }
  const first = top.header && !top.header.cells.every(isNumber) ? top.header : (top.data[0] ?? rows[0]);
  const columns = wanted.length > 0 ? resolveColumns(reading, wanted, first) : inferColumns(reading, top);
  return { ...top, separator, columns, width: Math.max(2, first.cells.length), hasNames };
}
