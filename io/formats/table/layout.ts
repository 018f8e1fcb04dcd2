import { quoted } from "../../../core/wording.js";
import { isWhole } from "../declared.js";
import { namedColumns } from "../filters/filters.js";
import type { Sample } from "../input/lines.js";
import type { Reading } from "../reader.js";
import { cellsOf, filled, isMarked, isNumber, mostly, type Row } from "./cells.js";
import { resolveColumns } from "./chosen-columns.js";
import { type Columns, columnNamed, endColumns, namesEnds } from "./column-names.js";
import { type Grid, sampleRows } from "./grid.js";
import { findTop, type Top } from "./header.js";
import { WIDE } from "./matrix-shape.js";
import { isKey, overlapOf } from "./overlap.js";

/** The first rows of a sorted file of many vertices show no overlap, so columns are compared on this many. */
const EVIDENCE_LINES = 5000;

/** How a table is laid out, as its first rows show. */
export interface Layout extends Top, Grid {
  readonly columns: Columns;
  /** The cells in a row. */
  readonly width: number;
  /** More of the data, if the table has other columns than the ends. */
  readonly evidence: readonly Row[];
}

export function nameColumns({ header }: Top, columns: Columns): string {
  return `columns ${columns.map((at) => (header?.cells[at] ? quoted(header.cells[at]) : at + 1)).join(" and ")}`;
}

/** Without a header the ends come first, provided that the other columns are plainly something else. */
function endsComeFirst(data: readonly Row[]): boolean {
  if (mostly(data, ({ cells }) => filled(cells.slice(2)) === 0) || data.length === 0) return true;
  const isPadded = data.every(({ cells }) => cells.length === data[0].cells.length);
  // Lists of neighbours, which a spreadsheet has padded to one width.
  if (isPadded && new Set(data.map(({ cells }) => filled(cells))).size > 2) return false;
  const [first, second] = [0, 1].map((column) => mostly(data, ({ cells }) => isNumber(cells[column])));
  if (first !== second || mostly(data, ({ cells }) => filled(cells) >= WIDE)) return false;
  const isValue = (cell: string): boolean => cell === "" || isNumber(cell) || /^\d{4}-\d\d-\d\d/.test(cell);
  return first || mostly(data, ({ cells }) => cells.slice(2).every(isValue));
}

function inferColumns({ lines, options }: Reading, { header, data }: Top, { separator }: Grid): Columns {
  // A header of numbers or of one word, such as a count of vertices, names no column.
  const isNamed = header && (filled(header.cells) >= 2 || header.cells[0] === "") && !header.cells.every(isNumber);
  if (!isNamed && (options.project || endsComeFirst(data))) return [0, 1];
  const columns = isNamed && endColumns(header.cells, options.project);
  if (columns) return columns;
  const advice = [`Choose them with --columns A,B, by ${isNamed ? "name or " : ""}position from 1.`];
  if (separator === " ") advice.push("A label that holds a space needs double quotes.");
  else if ((data[0]?.cells.filter(isNumber).length ?? 0) > 3) {
    advice.push("For a matrix, pass --format matrix, and --project too if its columns are events.");
  }
  const { line } = isNamed ? header : data[0];
  const wanted = options.project ? "the people and their events" : "the ends of an edge";
  throw lines.fault(line, `it is not clear which two columns are ${wanted}. ${advice.join(" ")}`);
}

/** A header behind a comment mark, as NumPy and SNAP write it: the last such comment, if it fits the rows. */
function commentedHeader(sample: Sample, { separator }: Grid, first: Row, names: string[]): Row | undefined {
  return sample.lines
    .filter(({ text, number }) => number < first.line && isMarked(text.trim()))
    .map(({ text, number }) => ({ cells: cellsOf(text.replace(/^\s*[#%]+ */, ""), separator), line: number }))
    .findLast(({ cells }) => {
      const isHeader = names.length > 0 ? names.every((name) => columnNamed(cells, name) >= 0) : namesEnds(cells);
      // "# edges from a to" has the words of a header, but as prose it seldom has the width as well.
      return isHeader && cells.length === first.cells.length;
    });
}

/** R names each row, in a column that its header leaves out. */
function lacksRowNames({ header, data }: Top, sample: Sample): boolean {
  const isShort = data.every(({ cells }) => cells.length === (header?.cells.length ?? 0) + 1 && cells.at(-1) !== "");
  if (!header || data.length === 0 || !isShort || !isKey(data, 0)) return false;
  const isQuoted = sample.lines.some(({ text, number }) => number === data[0].line && text.startsWith('"'));
  const countsUp = data.every(({ cells }, i) => cells[0] === `${i + 1}`);
  return isQuoted || countsUp || overlapOf(data, [1, 2]) > overlapOf(data, [0, 1]);
}

/** `wanted` are the columns that the user chose, if any. */
export async function findLayout(reading: Reading, sample: Sample, grid: Grid, wanted: string[]): Promise<Layout> {
  const { lines, options } = reading;
  const rows = sampleRows(sample.lines, grid);
  const names = [...wanted, ...namedColumns(options)].filter((column) => !isWhole(column));
  let top = findTop(reading, rows, names);
  const commented = !top.header && options.header === undefined && commentedHeader(sample, grid, top.data[0], names);
  if (commented) top = { ...top, header: commented, guessed: false };
  if (top.header && lacksRowNames(top, sample))
    top = { ...top, header: { ...top.header, cells: ["", ...top.header.cells] } };
  const first = top.header && !top.header.cells.every(isNumber) ? top.header : (top.data[0] ?? rows[0]);
  const [a, b] =
    wanted.length > 0 ? resolveColumns(lines, "--columns", wanted, first) : inferColumns(reading, top, grid);
  const more = top.data.some(({ cells }) => cells.length > 2) ? (await lines.sample(EVIDENCE_LINES)).lines : [];
  const evidence = sampleRows(more, grid).filter(({ line }) => line >= top.data[0].line);
  return { ...top, ...grid, columns: [a, b], width: Math.max(2, first.cells.length), evidence };
}
