import { presence, vertices } from "./graph";
import { List, lists, Span } from "./memory";
import { picked, pickViolated, pool } from "./pool";
import { decide, decided, rewindTableau } from "./snapshots";
import {
  addLine,
  allocateTableau,
  atUpper,
  columnVariable,
  deleteIdleColumns,
  deleteLine,
  fixing,
  height,
  KEPT,
  line,
  lineVariable,
  norm,
  objective,
  pivot,
  REMOVED,
  reduced,
  unit,
  value,
  width,
} from "./tableau";

// The dual simplex method on the tableau. Only a few violated rows have a line at a time. They come from the
// hot rows: those that the bases of the last nodes held.

export enum Status {
  /** No hot row is violated. */
  Optimal,
  Cutoff,
  Infeasible,
  OutOfPivots,
  /** The LP has more columns than a tableau can hold. */
  TooLarge,
}

const FEASIBLE = 1e-7;
const SMALLEST_PIVOT = 1e-6;
const DUAL_SLACK = 1e-9;
const MARGIN: f32 = 1e-3;
const LINES_ADDED = 24;
const HOT_ROWS = 1000;
/** New lines are fetched once the best one left is this much less steep than the first was. */
const STALE = 0.15;

export let pivots: f64 = 0;

/** The solution: rows with their duals, and the free vertices that are removed at least in part, with how much. */
export const dualRows: List = lists(1);
export const dualValues: List = lists(1);
export const pointVertices: List = lists(1);
export const pointValues: List = lists(1);
export const pointNorms: List = lists(1);

const hot = lists(1);
/** For each row, when it was last made tight; 0 if it is not hot. */
const heatedAt = lists(1);
let clock = 0;
let level = 0;

/** Starts afresh. Needed too when the pool's rows are renumbered. */
export function resetSimplex(newLevel: i32, meanCost: f64): void {
  allocateTableau(meanCost);
  rewindTableau(-1);
  level = newLevel;
  hot.length = 0;
  heatedAt.length = 0;
  clock = 0;
}

export function simplexBound(): f64 {
  return objective * unit;
}

/** Makes a row hot, or keeps it so. */
export function heat(row: i32): void {
  while (heatedAt.length <= row) heatedAt.push(0);
  if (heatedAt.items[row] == 0) hot.push(row);
  if (clock == i32.MAX_VALUE) {
    for (let i = 0; i < hot.length; i++) heatedAt.items[hot.items[i]] = 1;
    clock = 1;
  }
  heatedAt.items[row] = ++clock;
  pool.touch(row);
}

function cool(): void {
  const limit = HOT_ROWS + 2 * width;
  if (hot.length < limit + (limit >> 2)) return;
  let since = 0;
  for (let high = clock; since < high; ) {
    const middle = since + ((high - since) >> 1);
    let recent = 0;
    for (let i = 0; i < hot.length; i++) recent += <i32>(heatedAt.items[hot.items[i]] >= middle);
    if (recent <= limit) high = middle;
    else since = middle + 1;
  }
  let kept = 0;
  for (let i = 0; i < hot.length; i++) {
    const row = hot.items[i];
    if (heatedAt.items[row] >= since) hot.items[kept++] = row;
    else heatedAt.items[row] = 0;
  }
  hot.length = kept;
}

/** How far a line's variable must move to be within its bounds. */
function changeNeeded(index: i32): f64 {
  const variable = lineVariable[index];
  const current = value[index];
  if (variable < 0) return current < 0 ? -current : 0;
  const lower: f64 = fixing[variable] == REMOVED ? 1 : 0;
  const upper: f64 = fixing[variable] == KEPT ? 0 : 1;
  return current < lower ? lower - current : current > upper ? upper - current : 0;
}

let steepness: f64 = 0;

function steepestLine(): i32 {
  let chosen = -1;
  steepness = 0;
  for (let i = 0; i < height; i++) {
    const change = changeNeeded(i);
    const weight = abs(norm[i]) + 1e-3;
    if (abs(change) <= FEASIBLE || change * change <= steepness * weight) continue;
    chosen = i;
    steepness = (change * change) / weight;
  }
  return chosen;
}

/** Harris's ratio test: the largest pivot among those that overshoot no reduced cost by much. */
function enteringColumn(cells: Span<f64>, sign: f64): i32 {
  const signs = f64x2.splat(sign);
  const never = f64x2.splat(Infinity);
  let least = never;
  for (let j = 0; j < width; j += 2) {
    const rate = f64x2.mul(signs, v128.load(cells.at(j)));
    const room = f64x2.add(f64x2.pmax(v128.load(reduced.at(j)), f64x2.splat(0)), f64x2.splat(DUAL_SLACK));
    least = f64x2.pmin(
      least,
      v128.bitselect(f64x2.div(room, rate), never, f64x2.gt(rate, f64x2.splat(SMALLEST_PIVOT))),
    );
  }
  const limit = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
  let chosen = -1;
  let largest = SMALLEST_PIVOT;
  for (let j = 0; j < width; j++) {
    const rate = sign * cells[j];
    if ((<i32>(reduced[j] <= limit * rate) & <i32>(rate > largest)) == 0) continue;
    chosen = j;
    largest = rate;
  }
  return chosen;
}

/** Writes the tableau's point into `presence`. */
export function publishSimplex(): void {
  const whole = f32x4.splat(1);
  for (let v = 0; v < vertices; v += 4) v128.store(presence.at(v), whole);
  for (let i = 0; i < decided.length; i++) if (decided.items[i] & 1) presence[decided.items[i] >> 1] = 0;
  for (let j = 0; j < width; j++) if (atUpper[j]) presence[columnVariable[j]] = 0;
  for (let i = 0; i < height; i++) if (lineVariable[i] >= 0) presence[lineVariable[i]] = <f32>(1 - value[i]);
}

function dropSurpluses(): void {
  for (let i = height - 1; i >= 0; i--) if (lineVariable[i] < 0) deleteLine(i);
  deleteIdleColumns();
}

/** Pivots until no hot row is violated, or the bound passes the cutoff. */
export function runSimplex(cutoff: f64, mostPivots: i32): Status {
  let first: f64 = 0;
  for (let left = mostPivots; objective * unit <= cutoff; ) {
    let index = steepestLine();
    if (index < 0 || steepness < STALE * first) {
      dropSurpluses();
      publishSimplex();
      pickViolated(hot, level, MARGIN, LINES_ADDED + (height >> 4));
      for (let i = 0; i < picked.length; i++) if (!addLine(picked.items[i], level)) return Status.TooLarge;
      index = steepestLine();
      if (index < 0) return Status.Optimal;
      first = steepness;
    }
    if (left-- == 0) return Status.OutOfPivots;
    const change = changeNeeded(index);
    const column = enteringColumn(line(index), change > 0 ? 1 : -1);
    if (column < 0) return Status.Infeasible;
    if (columnVariable[column] < 0) heat(~columnVariable[column]);
    pivot(index, column, change);
    pivots++;
  }
  return Status.Cutoff;
}

function pushFloat(list: List, item: f64): void {
  list.push(reinterpret<i32>(<f32>item));
}

/** Fills the solution's lists. */
export function readSimplex(): void {
  dualRows.length = 0;
  dualValues.length = 0;
  pointVertices.length = 0;
  pointValues.length = 0;
  pointNorms.length = 0;
  for (let j = 0; j < width; j++) {
    const variable = columnVariable[j];
    if (variable < 0) {
      heat(~variable);
      dualRows.push(~variable);
      pushFloat(dualValues, reduced[j] * unit);
    } else if (atUpper[j]) {
      pointVertices.push(variable);
      pushFloat(pointValues, 1);
      pushFloat(pointNorms, 1);
    }
  }
  for (let i = 0; i < height; i++) {
    if (lineVariable[i] < 0 || fixing[lineVariable[i]] != 0) continue;
    pointVertices.push(lineVariable[i]);
    pushFloat(pointValues, value[i]);
    pushFloat(pointNorms, norm[i]);
  }
  cool();
}

/** The bound after a decision and a few pivots. The tableau is put back from the last copy, which must be of it. */
export function probe(decision: i32, cutoff: f64, mostPivots: i32): f64 {
  const depth = decided.length;
  decide(decision);
  const bound = runSimplex(cutoff, mostPivots) == Status.Infeasible ? Infinity : objective * unit;
  rewindTableau(depth);
  return bound;
}
