// The two ends of an edge come from one set of labels, so their columns overlap. That one check finds time stamps, row
// numbers and layers that were taken for vertices, tables of nodes or of two modes, and vertices that were passed over.

import type { Graph } from "../../../core/graph/graph.js";
import type { Sides } from "../../indexing/sides.js";
import { isNumber, mostly, normalLabel, type Row } from "./cells.js";
import type { Columns } from "./column-names.js";

const MOST_COLUMNS = 12;
/** Shares of the labels of two columns that are in both. */
const HARDLY = 0.1;
const CLEARLY_MORE = { times: 1.2, plus: 0.05 };
/** Fewer numbers than this are in two columns by chance. */
const TELLING_NUMBERS = 3;

function valuesIn(rows: readonly Row[], column: number): Set<string> {
  return new Set(rows.flatMap(({ cells }) => cells[column] || []));
}

/** Whether no two rows have the same in this column, as with row numbers. */
export function isKey(rows: readonly Row[], column: number): boolean {
  return valuesIn(rows, column).size === rows.length;
}

function shareOf({ first, second, both }: Sides): number {
  return both / (first + second - both || 1);
}

export function overlapOf(rows: readonly Row[], columns: Columns): number {
  const [a, b] = columns.map((column) => valuesIn(rows, column));
  const both = [...a].filter((label) => b.has(label));
  const isChance = both.length < TELLING_NUMBERS && both.every(isNumber);
  return isChance ? 0 : shareOf({ first: a.size, second: b.size, both: both.length });
}

function pairsIn(rows: readonly Row[]): Columns[] {
  const columns = [...(rows[0]?.cells.keys() ?? [])].slice(0, MOST_COLUMNS);
  return columns.flatMap((a) => columns.slice(a + 1).map((b): Columns => [a, b]));
}

/** Two other columns that overlap about as much as the ends, as the people do in rows of "start end person person". */
export function secondPair(rows: readonly Row[], ends: Columns): Columns | undefined {
  const others = pairsIn(rows).filter((pair) => !pair.some((column) => ends.includes(column)));
  return others.find((pair) => overlapOf(rows, pair) > Math.max(HARDLY, overlapOf(rows, ends) / 2));
}

/** Two columns that look more like the ends than those that were read. `sides` are of the whole file. */
export function rivalColumns(rows: readonly Row[], ends: Columns, sides: Sides): Columns | undefined {
  const own = shareOf(sides);
  const loops = ([a, b]: Columns): number => rows.filter(({ cells }) => cells[a] === cells[b]).length / rows.length;
  const pairs = new Set(rows.map(({ cells }) => ends.map((column) => cells[column]).join("\n")));
  // Small numbers overlap whatever they mean, so a layer or a row number must give itself away too.
  const isOdd = pairs.size < 0.8 * rows.length || ends.some((column) => isKey(rows, column));
  return pairsIn(rows)
    .filter((pair) => pair.some((column) => !ends.includes(column)) && loops(pair) <= loops(ends) + 0.02)
    .filter((pair) => own < HARDLY || (isOdd && pair.some((column) => ends.includes(column))))
    .find((pair) => overlapOf(rows, pair) > CLEARLY_MORE.times * own + CLEARLY_MORE.plus);
}

/** Whether each row could be a vertex and then its neighbours, which have rows of their own. */
export function listsNeighbours(rows: readonly Row[]): boolean {
  const owners = valuesIn(rows, 0);
  return owners.size === rows.length && rows.some(({ cells }) => owners.has(cells[1]));
}

/** A column of vertices that was passed over, or −1. Numbers count only where rows differ in length, as lists do. */
export function ignoredVertices(rows: readonly Row[], ends: Columns, { labels }: Graph): number {
  const shortest = Math.min(...rows.map(({ cells }) => cells.length));
  return Array.from({ length: MOST_COLUMNS }).findIndex((_, column) => {
    const values = ends.includes(column) ? [] : [...valuesIn(rows, column)];
    const known = values.filter((value) => labels.indexOf(normalLabel(value)) >= 0);
    return 3 * known.length > values.length && (column >= shortest || !mostly(known, isNumber));
  });
}
