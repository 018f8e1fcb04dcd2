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

function withoutEmptyEnd(cells: readonly string[]): readonly string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}

function holdsEntries(cells: readonly string[]): boolean {
  return cells.every((cell) => entryOf(cell) !== undefined);
}

/** The names across the top, if they come again down the side. */
function labelsAcross(top: Row, below: readonly Row[], isStated: boolean): readonly string[] | undefined {
  const across = withoutEmptyEnd(top.cells);
  const width = Math.max(0, ...below.map(({ cells }) => withoutEmptyEnd(cells).length));
  // R leaves the corner out. Where rows are short, the first label down the side tells whether there is one.
  const hasCorner =
    width <= across.length && (across[0] === "" || across[0] !== below[0]?.cells[0] || isNumber(across[0]));
  const names = hasCorner ? across.slice(1) : across;
  // A few misfits are faults in a matrix, which its reader names, unless the table is narrow enough to be a list.
  const isWide = names.length > 3;
  const mostRows = isWide ? names.length + 2 : names.length;
  if (!isStated && (names.length < 2 || below.length < 2 || below.length > mostRows)) return undefined;
  // The weighted triangle "1 2 3", "2 3 1", "3 1 2" has this shape by chance; a true corner is not a number.
  if (!isStated && hasCorner && isNumber(across[0]) && across.length <= 4) return undefined;
  const known = new Set(names.map(normalLabel));
  const isNamed = ({ cells }: Row): boolean => known.has(normalLabel(cells[0]));
  const fits = below.filter((row, i) => isNamed(row) || isRespelling(names[i] ?? "", row.cells[0]));
  const repeatsNames = isWide ? 2 * fits.length > below.length : fits.length === below.length;
  const isDistinct = new Set(below.map(({ cells }) => cells[0])).size > below.length / 2;
  return repeatsNames && isDistinct && mostly(below, ({ cells }) => holdsEntries(cells.slice(1))) ? names : undefined;
}

/** Whether rows of bare numbers are more like a matrix than a list of weighted edges. */
function isBareMatrix(rows: readonly Row[], whole: boolean): boolean {
  const grid = rows.map(({ cells }) => cells);
  const width = grid[0]?.length ?? 0;
  if (width < 3 || !grid.every((cells) => cells.length === width && cells.every(isNumber))) return false;
  const isBinary = grid.length >= 3 && grid.every((cells) => cells.every((cell) => [0, 1].includes(Number(cell))));
  if (width >= WIDE || isBinary) return true;
  if (!whole || grid.length !== width) return false;
  const isHollow = grid.every((cells, i) => Number(cells[i]) === 0);
  return isHollow || grid.every((cells, i) => cells.every((cell, j) => cell === grid[j][i]));
}

function labelledShape(rows: readonly Row[], isStated: boolean): MatrixShape | undefined {
  for (const [at, row] of rows.slice(0, TITLE_ROWS).entries()) {
    const below = rows.slice(at + 1);
    // Below a row of numbers alone, a matrix of 0 and 1 would seem to repeat those "labels".
    const isBare = row.cells.every(isNumber) && new Set(row.cells.slice(1)).size < row.cells.length - 1;
    const names = isBare ? undefined : labelsAcross(row, below, isStated);
    if (names) return { titles: rows.slice(0, at), top: { ...row, cells: names }, hasSide: true, size: names.length };
    if (row.cells.every(isNumber)) break;
  }
  return undefined;
}

/** A matrix that starts at the first row of numbers, below a row of labels if `hasTop`. */
function sidelessShape(rows: readonly Row[], at: number, hasTop: boolean): MatrixShape {
  const top = hasTop ? { ...rows[at - 1], cells: withoutEmptyEnd(rows[at - 1].cells) } : undefined;
  // A last column that is blank in every row is the trace of a closing separator.
  const size = top?.cells.length ?? Math.max(...rows.slice(at).map(({ cells }) => withoutEmptyEnd(cells).length));
  return { titles: rows.slice(0, hasTop ? at - 1 : at), top, hasSide: false, size };
}

/** The shape, if these rows look like an adjacency matrix rather than a list of edges. */
export function detectMatrix(rows: readonly Row[], whole: boolean): MatrixShape | undefined {
  if (rows.slice(0, TITLE_ROWS).some(({ cells }) => namesEnds(cells))) return undefined;
  const labelled = labelledShape(rows, false);
  // Loops that print a matrix often end each row with the separator.
  const trimmed = rows.map((row) => ({ ...row, cells: withoutEmptyEnd(row.cells) }));
  const at = trimmed.slice(0, TITLE_ROWS).findIndex(({ cells }) => cells.every(isNumber));
  if (labelled || at < 0 || !isBareMatrix(trimmed.slice(at), whole)) return labelled;
  const size = trimmed[at].cells.length;
  return sidelessShape(trimmed, at, trimmed[at - 1]?.cells.length === size && rows.length - at <= size);
}

/** The shape of rows that the user says are a matrix, if any fits. */
export function statedMatrix(rows: readonly Row[], header: boolean | undefined): MatrixShape | undefined {
  const labelled = header === false ? undefined : labelledShape(rows, true);
  const at = rows.findIndex(({ cells }) => cells.every(isNumber) || (cells.length > 1 && holdsEntries(cells)));
  if (labelled || at < 0) return labelled;
  const hasTop = header !== false && rows[at - 1]?.cells.length === rows[at].cells.length;
  return header && !hasTop ? sidelessShape(rows, at + 1, true) : sidelessShape(rows, at, hasTop);
}
