import { cost, vertices } from "./graph";
import { Span, span, unset } from "./memory";
import { pool } from "./pool";
import { mix } from "./random";

// A dense simplex tableau of the level LP. Each column is a variable that sits at a bound, and measures how
// far it moves off it. Each line gives one basic variable in terms of the columns. A variable is a vertex
// (a number from 0) or the surplus of a row of the pool (that row's number, with its bits inverted).
// The bases of dense graphs are dense and small, so this beats a sparse factorisation many times over.

const MOST_COLUMNS = 1200;
/** For the rows that are violated, beside a line for each vertex. */
const SPARE_LINES = 128;
/** Not a power of two, so that the lines spread over the cache. */
const STRIDE = MOST_COLUMNS + 8;
/** Distinct costs keep the dual simplex method from stalling. The exact bound uses the true ones. */
const PERTURBATION = 2e-6;

export const FREE: u8 = 0;
export const KEPT: u8 = 1;
export const REMOVED: u8 = 2;

export let mostLines = 0;
export let width = 0;
export let height = 0;
export let objective: f64 = 0;
/** Costs are in units of this. */
export let unit: f64 = 1;

export let reduced: Span<f64> = unset<f64>();
export let columnVariable: Span<i32> = unset<i32>();
export let atUpper: Span<u8> = unset<u8>();
export let value: Span<f64> = unset<f64>();
/** The squared length of each line: its steepest-edge weight. */
export let norm: Span<f64> = unset<f64>();
export let lineVariable: Span<i32> = unset<i32>();
export let fixing: Span<u8> = unset<u8>();
/** For a vertex: its line plus one, or its column with the bits inverted, or 0 if it has neither. */
export let home: Span<i32> = unset<i32>();

let cells: Span<f64> = unset<f64>();

export function allocateTableau(meanCost: f64): void {
  unit = meanCost;
  if (cells.at(0) != 0) return;
  mostLines = min(MOST_COLUMNS, vertices) + SPARE_LINES;
  cells = span<f64>(mostLines * STRIDE);
  reduced = span<f64>(STRIDE);
  columnVariable = span<i32>(STRIDE);
  atUpper = span<u8>(STRIDE);
  value = span<f64>(mostLines);
  norm = span<f64>(mostLines);
  lineVariable = span<i32>(mostLines);
  fixing = span<u8>(vertices);
  home = span<i32>(vertices);
}

/** Loops run two cells at a time, so the cell after an odd `width` is kept at 0. */
export function line(index: i32): Span<f64> {
  return cells.from(index * STRIDE);
}

export function setShape(columns: i32, lines: i32, bound: f64): void {
  width = columns;
  height = lines;
  objective = bound;
}

export function placeInLine(variable: i32, index: i32): void {
  lineVariable[index] = variable;
  if (variable >= 0) home[variable] = index + 1;
}

export function placeInColumn(variable: i32, column: i32, upper: bool): void {
  columnVariable[column] = variable;
  atUpper[column] = <u8>upper;
  if (variable >= 0) home[variable] = ~column;
}

export function clearTableau(): void {
  for (let i = 0; i < height; i++) if (lineVariable[i] >= 0) home[lineVariable[i]] = 0;
  for (let j = 0; j < width; j++) if (columnVariable[j] >= 0) home[columnVariable[j]] = 0;
  setShape(0, 0, 0);
}

function priceOf(v: i32): f64 {
  return (cost[v] / unit) * (1 + (PERTURBATION * <f64>(mix(v) >> 54)) / 1024);
}

/** Adds `factor` times `source` to `target`, and returns the squared length of the sum. */
function addScaled(target: Span<f64>, source: Span<f64>, factor: f64): f64 {
  const scale = f64x2.splat(factor);
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  let to = target.at(0);
  let from = source.at(0);
  for (const end = target.at(width - 2); to < end; to += 32, from += 32) {
    const a = f64x2.add(v128.load(to), f64x2.mul(scale, v128.load(from)));
    const b = f64x2.add(v128.load(to, 16), f64x2.mul(scale, v128.load(from, 16)));
    v128.store(to, a);
    v128.store(to, b, 16);
    even = f64x2.add(even, f64x2.mul(a, a));
    odd = f64x2.add(odd, f64x2.mul(b, b));
  }
  if (to < target.at(width)) {
    const a = f64x2.add(v128.load(to), f64x2.mul(scale, v128.load(from)));
    v128.store(to, a);
    even = f64x2.add(even, f64x2.mul(a, a));
  }
  even = f64x2.add(even, odd);
  return f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
}

function addColumn(v: i32): void {
  for (let i = 0; i < height; i++) {
    line(i)[width] = 0;
    line(i)[width + 1] = 0;
  }
  reduced[width] = priceOf(v);
  reduced[width + 1] = 0;
  placeInColumn(v, width++, false);
}

function deleteColumn(column: i32): void {
  const last = --width;
  const variable = columnVariable[column];
  for (let i = 0; i < height; i++) {
    const cellsOf = line(i);
    norm[i] -= cellsOf[column] * cellsOf[column];
    cellsOf[column] = cellsOf[last];
    cellsOf[last] = 0;
  }
  reduced[column] = reduced[last];
  reduced[last] = 0;
  placeInColumn(columnVariable[last], column, atUpper[last] != 0);
  home[variable] = 0;
}

/** Forgets the vertices that no tight row holds. Call when no surplus has a line. */
export function deleteIdleColumns(): void {
  for (let column = width - 1; column >= 0; column--) {
    const v = columnVariable[column];
    if (v < 0 || atUpper[column] || abs(reduced[column] - priceOf(v)) > 1e-11) continue;
    let i = 0;
    while (i < height && abs(line(i)[column]) < 1e-11) i++;
    if (i == height) deleteColumn(column);
  }
}

/** Only a surplus may be forgotten. */
export function deleteLine(index: i32): void {
  const last = --height;
  line(index).copy(line(last), width + 1);
  value[index] = value[last];
  norm[index] = norm[last];
  placeInLine(lineVariable[last], index);
}

/** Gives a row's surplus a line. False if there is no room for it or for its vertices. */
export function addLine(row: i32, level: i32): bool {
  const members = pool.membersOf(row);
  const size = pool.sizeOf(row);
  for (let i = 0; i < size; i++) {
    const v = members[i];
    if (home[v] != 0 || fixing[v] != FREE || cost[v] == Infinity) continue;
    if (width == MOST_COLUMNS) return false;
    addColumn(v);
  }
  if (height == mostLines) return false;
  const sum = line(height);
  let surplus = <f64>(level - size);
  sum.zero(width + 1);
  for (let i = 0; i < size; i++) {
    const place = home[members[i]];
    if (place > 0) {
      addScaled(sum, line(place - 1), 1);
      surplus += value[place - 1];
    } else if (place < 0) {
      sum[~place] += atUpper[~place] ? -1 : 1;
      surplus += <f64>atUpper[~place];
    } else if (fixing[members[i]] == REMOVED) surplus++;
  }
  value[height] = surplus;
  norm[height] = addScaled(sum, sum, 0);
  placeInLine(~row, height++);
  return true;
}

/** A basic vertex keeps its line until the simplex method drives it out. */
export function fixInTableau(v: i32, state: u8): void {
  const place = home[v];
  fixing[v] = state;
  if (place == 0 && state == REMOVED) objective += priceOf(v);
  if (place >= 0) return;
  const column = ~place;
  if ((atUpper[column] != 0) != (state == REMOVED)) {
    for (let i = 0; i < height; i++) value[i] += line(i)[column];
    objective += reduced[column];
  }
  deleteColumn(column);
}

/** Moves a line's variable by `change`, onto a bound, and makes a column's variable basic in its place. */
export function pivot(index: i32, column: i32, change: f64): void {
  const solved = line(index);
  const step = change / solved[column];
  const scale = -1 / solved[column];
  const leaving = lineVariable[index];
  const entering = columnVariable[column];
  const wasUpper = atUpper[column] != 0;
  solved[column] = change > 0 ? -1 : 1;
  for (let j = 0; j < width; j++) solved[j] *= scale;

  for (let i = 0; i < height; i++) {
    const other = line(i);
    const factor = other[column];
    if (i == index) continue;
    other[column] = 0;
    if (abs(factor) < 1e-12) continue;
    norm[i] = addScaled(other, solved, factor);
    value[i] += factor * step;
  }
  const price = max<f64>(0, reduced[column]);
  reduced[column] = 0;
  addScaled(reduced, solved, price);
  objective += price * step;

  norm[index] = addScaled(solved, solved, wasUpper ? -2 : 0);
  value[index] = wasUpper ? 1 - step : step;
  placeInLine(entering, index);
  placeInColumn(leaving, column, change < 0);
  if (leaving >= 0 && fixing[leaving] != FREE) deleteColumn(column);
}
