import { quoted } from "../../../core/wording.js";
import type { Reading } from "../reader.js";
import { filled, isNumber, mostly, type Row } from "./cells.js";
import { columnNamed, namesEnds, namesKinds } from "./column-names.js";
import { HEADER_ROWS } from "./separator.js";

/** The top of a table, divided into titles, a header and data. */
export interface Top {
  readonly titles: readonly Row[];
  readonly header?: Row;
  readonly data: readonly Row[];
  /** Whether the first row after the titles was judged by its looks, so that the whole file must bear that out. */
  readonly guessed: boolean;
}

function startsWithNumbers({ cells }: Row): boolean {
  return isNumber(cells[0]) && isNumber(cells[1]);
}

/** Leading rows that cannot be edges: a lone phrase, or words of another width than the numbers below them. */
function countTitles(rows: readonly Row[]): number {
  const width = mostly(rows, startsWithNumbers) ? rows.find(startsWithNumbers)?.cells.length : undefined;
  const count = rows.findIndex(({ cells }) => {
    if (filled(cells) < 2) return cells.some(isNumber);
    return width === undefined || cells.length === width || isNumber(cells[0]);
  });
  return count < 0 || count > HEADER_ROWS ? 0 : count;
}

/** A header has words where the rows below have numbers, or leaves the column of row numbers unnamed. */
function looksLikeHeader({ cells }: Row, below: readonly Row[]): boolean {
  const isNumeric = cells.map((_, column) => mostly(below, (row) => isNumber(row.cells[column])));
  const isWord = (cell: string): boolean => /\p{L}/u.test(cell) && !/^(?:NA|NaN)$/i.test(cell);
  if ((cells[0] === "" && isNumeric[0]) || namesKinds(cells, below)) return true;
  return cells.some((cell, i) => isNumeric[i] && isWord(cell)) && !cells.some(isNumber);
}

/** Rows above a header are titles, unless they look like the edges below it, as in a file sorted or joined whole. */
function refuseEdgesAbove({ lines }: Reading, titles: readonly Row[], header: Row): void {
  const full = titles.filter(({ cells }) => filled(cells) === filled(header.cells));
  if (full.length === 0 || (full.length < 3 && !full.some(({ cells }) => cells.filter(isNumber).length >= 2))) return;
  const cause = `${quoted(header.cells.join(" "))} looks like a header, but line ${full[0].line} looks like an edge.`;
  throw lines.fault(header.line, `${cause} Pass --header to skip what is above it, or --no-header if it is an edge.`);
}

/** `rows` must not be empty. `names` are the columns that the user asked for by name. */
export function findTop(reading: Reading, rows: readonly Row[], names: readonly string[]): Top {
  const stated = reading.options.header;
  const divide = (at: number, hasHeader: boolean, guessed = false): Top => {
    const header = hasHeader ? rows[at] : undefined;
    return { titles: rows.slice(0, at), header, data: rows.slice(hasHeader ? at + 1 : at), guessed };
  };
  const top = stated === false ? [] : rows.slice(0, HEADER_ROWS);
  const named = top.findIndex(({ cells }) => names.length > 0 && names.every((name) => columnNamed(cells, name) >= 0));
  if (named >= 0) return divide(named, true);
  const known = top.findIndex(({ cells }) => namesEnds(cells));
  if (known >= 0 && stated === undefined) refuseEdgesAbove(reading, rows.slice(0, known), rows[known]);
  if (known >= 0) return divide(known, true);
  // pandas numbers the rows from 0 and leaves that column unnamed, whatever it calls the others.
  const isPandas = rows.length > 1 && rows.every(({ cells }, i) => cells[0] === (i === 0 ? "" : `${i - 1}`));
  if (stated === undefined && isPandas) return divide(0, true);
  const at = countTitles(rows);
  if (stated === undefined) return divide(at, looksLikeHeader(rows[at], rows.slice(at + 1)), true);
  // Above bare numbers, the last row of words is the header even if it is of another width.
  return divide(at, stated && !(at > 0 && startsWithNumbers(rows[at])));
}
