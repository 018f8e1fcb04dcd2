import { isNumber, type Row } from "./cells.js";

/** No edge list without a header has this many columns of numbers. */
const WIDE = 12;

/** Whether the names across the top come again, in order, down the side. */
function isLabelled(top: readonly string[], below: readonly Row[]): boolean {
  const width = below[0]?.cells.length ?? 0;
  if (width < 3 || below.length < 2 || below.length >= width) return false;
  const names = top.slice(1 - width);
  const hasValues = below.every(({ cells }) => cells.slice(1).every((cell) => cell.length < 2 || isNumber(cell)));
  const repeatsNames = below.every(({ cells }) => names.includes(cells[0]));
  // The weighted triangle "1 2 3", "2 3 1", "3 1 2" has this shape by chance; a true corner is not a number.
  return hasValues && repeatsNames && (top.length < width || !isNumber(top[0]) || width > 4);
}

function isUnlabelled(rows: readonly Row[], whole: boolean): boolean {
  const grid = rows.map(({ cells }) => cells);
  const width = grid[0]?.length ?? 0;
  if (width < 3 || !grid.every((cells) => cells.length === width && cells.every(isNumber))) return false;
  const isBinary = grid.length >= 3 && grid.every((cells) => cells.every((cell) => [0, 1].includes(Number(cell))));
  if (width >= WIDE || isBinary) return true;
  if (!whole || grid.length !== width) return false;
  const isHollow = grid.every((cells, i) => Number(cells[i]) === 0);
  return isHollow || grid.every((cells, i) => cells.every((cell, j) => cell === grid[j][i]));
}

/** Whether these rows, perhaps after a title or two, are an adjacency matrix rather than a list of edges. */
export function isMatrix(rows: readonly Row[], whole: boolean): boolean {
  return rows.slice(0, 4).some((top, index) => {
    const isFirstOfNumbers = rows.slice(0, index).every(({ cells }) => !cells.every(isNumber));
    if (!isFirstOfNumbers) return false;
    return isLabelled(top.cells, rows.slice(index + 1)) || isUnlabelled(rows.slice(index), whole);
  });
}
