import { cost, presence, vertices } from "./graph";
import { shouldStop } from "./host";
import { List, lists, Span, span, unset } from "./memory";
import { capacityOf, picked, pool } from "./pool";
import { randomBelow } from "./random";

// Dual ascent on the level LP, by the proximal point method: the point w minimises its cost plus a
// penalty for moving from its last value, and that problem's dual is raised one multiplier at a time.
// Any multipliers give a valid bound, so stopping early is safe, and the bound is close to the LP's
// long before a simplex method would finish.

/** Keeps a protected vertex's value at 0 whatever its load. */
const NEVER: f32 = -1e30;
const IDLE_LIMIT = 3;

/** The active rows, and beside them their multipliers, in units of `scale`. */
export const active: List = lists(1);
export const multipliers: List = lists(1);
/** The mean cost of the vertices that may go. */
export let scale: f64 = 1;
/** The cost of the current point, which may still violate rows. */
export let pointCost: f64 = 0;
/** The sum of the rows' shortfalls in the last pass, each weighted by its multiplier. */
export let shortfall: f64 = 0;

const idle = lists(1);
const isActive = lists(1);
const columns = lists(1);
let isColumn: Span<u8> = unset<u8>();
/** The point before it is clipped to [0, 1]. */
let raw: Span<f32> = unset<f32>();
let load: Span<f32> = unset<f32>();
let level = 0;

export function allocateAscent(): void {
  isColumn = span<u8>(vertices);
  raw = span<f32>(vertices);
  load = span<f32>(vertices);
}

function values(): Span<f32> {
  return changetype<Span<f32>>(multipliers.items);
}

function clip(value: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.pmax(f32x4.splat(value), f32x4.splat(0)), f32x4.splat(1)), 0);
}

export function resetAscent(meanCost: f64): void {
  scale = meanCost;
  for (let i = 0; i < active.length; i++) isActive.items[active.items[i]] = 0;
  for (let i = 0; i < columns.length; i++) isColumn[columns.items[i]] = 0;
  active.length = 0;
  multipliers.length = 0;
  idle.length = 0;
  columns.length = 0;
}

export function setAscentLevel(newLevel: i32): void {
  level = newLevel;
}

/** Activates the picked rows, and returns how many were not active yet. */
export function activatePicked(): i32 {
  while (isActive.length < pool.count) isActive.push(0);
  const before = active.length;
  for (let i = 0; i < picked.length; i++) {
    const row = picked.items[i];
    if (isActive.items[row]) continue;
    isActive.items[row] = 1;
    active.push(row);
    multipliers.push(0);
    idle.push(0);
    for (let j = 0; j < pool.sizeOf(row); j++) {
      const v = pool.membersOf(row)[j];
      if (isColumn[v]) continue;
      isColumn[v] = 1;
      raw[v] = cost[v] == Infinity ? NEVER : -1;
      columns.push(v);
    }
  }
  return active.length - before;
}

function swap(list: List, i: i32, j: i32): void {
  const item = list.items[i];
  list.items[i] = list.items[j];
  list.items[j] = item;
}

function swapRows(i: i32, j: i32): void {
  swap(active, i, j);
  swap(multipliers, i, j);
  swap(idle, i, j);
}

/** Moves one multiplier towards its best value, and never past it. */
function raise(index: i32, stride: f32): void {
  const members = pool.membersOf(active.items[index]);
  const size = pool.sizeOf(active.items[index]);
  const point = raw;
  let missing = <f32>(size - capacityOf(active.items[index], level));
  for (let i = 0; i < size; i++) missing -= clip(point[members[i]]);
  const multiplier = values()[index];
  if (multiplier == 0 && missing <= 0) return;
  shortfall += multiplier * abs(missing);
  const reach = clip(abs(missing));
  const low: f32 = missing > 0 ? -reach : 0;
  const high: f32 = missing > 0 ? 1 : 1 + reach;
  let moving = 0;
  for (let i = 0; i < size; i++) moving += <i32>(point[members[i]] > low) & <i32>(point[members[i]] < high);
  const shift = copysign(clip(abs(missing) / <f32>max(1, moving)), missing);
  const emptied = shift <= -multiplier * stride;
  const applied = emptied ? -multiplier * stride : shift;
  values()[index] = emptied ? 0 : multiplier + shift / stride;
  for (let i = 0; i < size; i++) point[members[i]] += applied;
}

/** Makes the current point the one to stay near, and returns the bound of the current multipliers. */
function recentre(stride: f32): f64 {
  for (let i = 0; i < columns.length; i++) load[columns.items[i]] = 0;
  let bound: f64 = 0;
  for (let index = 0; index < active.length; index++) {
    const multiplier = values()[index];
    if (multiplier == 0) continue;
    const members = pool.membersOf(active.items[index]);
    const size = pool.sizeOf(active.items[index]);
    bound += <f64>multiplier * (size - capacityOf(active.items[index], level));
    for (let i = 0; i < size; i++) load[members[i]] += multiplier;
  }
  pointCost = 0;
  for (let i = 0; i < columns.length; i++) {
    const v = columns.items[i];
    if (cost[v] == Infinity) continue;
    const excess = load[v] - <f32>(cost[v] / scale);
    const value = clip(raw[v]);
    bound -= max<f32>(excess, 0);
    pointCost += cost[v] * value;
    raw[v] = value + stride * excess;
  }
  return bound * scale;
}

function dropIdleRows(): void {
  for (let index = active.length - 1; index >= 0; index--) {
    idle.items[index] = values()[index] == 0 ? idle.items[index] + 1 : 0;
    if (idle.items[index] <= IDLE_LIMIT) continue;
    isActive.items[active.items[index]] = 0;
    swapRows(index, active.length - 1);
    active.length--;
    multipliers.length--;
    idle.length--;
  }
}

/** Writes the current point into `presence`. */
function publishPoint(): void {
  for (let v = 0; v < vertices; v++) presence[v] = isColumn[v] ? 1 - clip(raw[v]) : 1;
}

/**
 * Runs up to `rounds` proximal steps of `passes` over the active rows, and returns the bound; it stops
 * when that passes `cutoff`. A longer `stride` moves the point faster and the multipliers slower.
 */
export function ascend(rounds: i32, passes: i32, stride: f32, cutoff: f64): f64 {
  dropIdleRows();
  let bound = recentre(stride);
  for (let round = 1; ; round++) {
    for (let i = active.length - 1; i > 0; i--) swapRows(i, randomBelow(i + 1));
    for (let pass = 0; pass < passes; pass++) {
      shortfall = 0;
      for (let index = 0; index < active.length; index++) raise(index, stride);
    }
    const last = round >= rounds || shouldStop();
    if (last) publishPoint();
    bound = recentre(stride);
    if (last || bound > cutoff) break;
  }
  shortfall *= scale;
  return bound;
}
