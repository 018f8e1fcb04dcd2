import type { ReadOptions } from "../reader.js";
import { isNumber, mostly, normalLabel, type Row } from "./cells.js";
import { namesEnds, plain } from "./column-names.js";

/** No edge list without a header has this many columns of numbers. */
export const WIDE = 12;
/** The matrix may start this many rows down, below titles. */
const TITLE_ROWS = 6;

/** Where an adjacency matrix starts and which of its sides are labelled. */
export interface MatrixShape {
  /** The rows above it. */
  readonly titles: readonly Row[];
  /** The row of labels across the top, without the corner. Absent if the vertices are only numbered. */
  readonly top?: Row;
  /** Whether each row starts with its label. */
  readonly hasSide: boolean;
  readonly size: number;
}

const NO_LINK = /^(?:|-|–|\.|na|nan|n\/a|null|false|f|no|n)$/i;
const LINK = /^(?:x|true|t|yes|y|✓)$/i;

/** 0 for no edge, another number for an edge, and undefined for what a matrix does not hold. */
export function entryOf(cell: string): number | undefined {
  if (cell === "0" || cell === "1") return cell === "0" ? 0 : 1;
  if (isNumber(cell)) return Number(cell.replace(",", "."));
  return NO_LINK.test(cell) ? 0 : LINK.test(cell) ? 1 : undefined;
}

/** Whether a column's label is a row's, but for case and for what R does to make it a name: "Al B" to Al.B, 7 to X7. */
export function isRespelling(column: string, row: string): boolean {
  return plain(row) !== "" && (plain(column) === plain(row) || plain(column) === `x${plain(row)}`);
}

export function withoutEmptyEnd(cells: readonly string[]): readonly string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}

function holdsEntries(cells: readonly string[]): boolean {
  return cells.every((cell) => entryOf(cell) !== undefined);
}

/** The labels across the top, if they come again down the side. A few misfits are faults, which the reader names. */
function labelsAcross(top: Row, below: readonly Row[], isStated: boolean): readonly string[] | undefined {
  const across = withoutEmptyEnd(top.cells);
  const isShort = below.some(({ cells }) => withoutEmptyEnd(cells).length > across.length);
  // R leaves the corner out. Where rows are short, the first label down the side tells whether there is one.
  const names = isShort || (across[0] === below[0]?.cells[0] && /\p{L}/u.test(across[0])) ? across : across.slice(1);
  // A narrow table may be a list, such as the weighted triangle "1 2 3", "2 3 1", "3 1 2", so it must fit exactly.
  const isWide = names.length > 3;
  const isSquare = names.length > 1 && below.length > 1 && below.length <= names.length + (isWide ? 2 : 0);
  if (!isStated && (!isSquare || (!isWide && names !== across && isNumber(across[0])))) return undefined;
  const known = new Set(names.map(normalLabel));
  const side = below.map(({ cells }) => normalLabel(cells[0]));
  const fits = new Set(side.filter((label, i) => known.has(label) || isRespelling(names[i] ?? "", label))).size;
  const repeatsNames = isWide ? 2 * fits > below.length : fits === below.length;
  return repeatsNames && mostly(below, ({ cells }) => holdsEntries(cells.slice(1))) ? names : undefined;
}

/** Whether rows of bare numbers are more like a matrix than a list of weighted edges. */
function isBareMatrix(grid: readonly (readonly string[])[], whole: boolean): boolean {
  const width = grid[0].length;
  if (width < 3 || !grid.every((cells) => cells.length === width && cells.every(isNumber))) return false;
  if (width >= WIDE || (grid.length >= 3 && grid.flat().every((cell) => [0, 1].includes(Number(cell))))) return true;
  const isHollow = grid.every((cells, i) => Number(cells[i]) === 0);
  const isSquare = whole && grid.length === width;
  return isSquare && (isHollow || grid.every((cells, i) => cells.every((cell, j) => cell === grid[j][i])));
}

/** The shape of these rows as an adjacency matrix: any that fits if the user says it is one, and else only a plain one. */
export function findMatrix(rows: readonly Row[], options: ReadOptions, whole: boolean): MatrixShape | undefined {
  const { format, header } = options;
  const isStated = format === "matrix";
  const first = rows.slice(0, TITLE_ROWS);
  if (!isStated && first.some(({ cells }) => namesEnds(cells))) return undefined;
  for (const [at, row] of isStated && header === false ? [] : first.entries()) {
    // Below a row of numbers alone, a matrix of 0 and 1 would seem to repeat those "labels".
    const isBare = row.cells.every(isNumber) && new Set(row.cells.slice(1)).size < row.cells.length - 1;
    const names = isBare ? undefined : labelsAcross(row, rows.slice(at + 1), isStated);
    if (names) return { titles: rows.slice(0, at), top: { ...row, cells: names }, hasSide: true, size: names.length };
    if (row.cells.every(isNumber)) break;
  }
  // Loops that print a matrix often end each row with the separator.
  const grid = rows.map(({ cells }) => withoutEmptyEnd(cells));
  const start = grid.findIndex((row) => row.every(isNumber) || (isStated && row.length > 1 && holdsEntries(row)));
  if (start < 0 || !(isStated || (start < TITLE_ROWS && isBareMatrix(grid.slice(start), whole)))) return undefined;
  const isTopAbove = header !== false && rows[start - 1]?.cells.length === rows[start].cells.length;
  const topAt =
    isTopAbove && (isStated || rows.length - start <= grid[start].length) ? start - 1 : isStated && header ? start : -1;
  const top = topAt < 0 ? undefined : { ...rows[topAt], cells: grid[topAt] };
  const size = top?.cells.length ?? Math.max(...grid.slice(start).map(({ length }) => length));
  return { titles: rows.slice(0, top ? topAt : start), top, hasSide: false, size };
}
