import { presence } from "./graph";
import { List, lists } from "./memory";
import { Rows } from "./rows";

// The master's copy of the pool: the cliques that its relaxations choose their rows from.

const BUCKETS = 64;

export const pool: Rows = Rows.create();
/** The answer of `findViolated` or `evictFromPool`. */
export const picked: List = lists(1);

const candidates = lists(1);
const histogram = lists(1);
/** How many more entries than the level each row may keep. It is 0 for a clique, and for all past the list's end. */
const allowances = lists(1);

/** How many of a row's entries a policy may keep. */
export function capacityOf(row: i32, level: i32): i32 {
  return row < allowances.length ? level + allowances.items[row] : level;
}

/** Adds a row that is no clique, unless it is known. A pool that has such rows serves one level, and evicts none. */
export function addWithAllowance(members: List, allowance: i32): bool {
  if (!pool.add(members.items, members.length)) return false;
  while (allowances.length < pool.count - 1) allowances.push(0);
  allowances.push(allowance);
  return true;
}

export function poolTakeFound(): void {
  pool.takeFound();
}

export function poolSize(): i32 {
  return pool.count;
}

export function poolMembers(): List {
  return pool.members;
}

export function poolBounds(): List {
  return pool.bounds;
}

export function touchInPool(row: i32): void {
  pool.touch(row);
}

/** Keeps about `limit` rows and all that were touched since the last scan. `picked` gets the new numbers. */
export function evictFromPool(limit: i32): void {
  pool.evict(limit, picked);
}

export function presenceOf(row: i32): f32 {
  const members = pool.membersOf(row);
  const size = pool.sizeOf(row);
  const left = presence;
  let even: f32 = 0;
  let odd: f32 = size & 1 ? left[members[size - 1]] : 0;
  for (let i = 1; i < size; i += 2) {
    even += left[members[i - 1]];
    odd += left[members[i]];
  }
  return even + odd;
}

function beginPicking(): void {
  pool.clock = min(pool.clock, i32.MAX_VALUE - 1) + 1;
  candidates.length = 0;
  histogram.reserve(BUCKETS + 1);
  histogram.items.zero(BUCKETS + 1);
}

function consider(row: i32, level: i32, margin: f32): void {
  const capacity = capacityOf(row, level);
  if (pool.sizeOf(row) <= capacity) return;
  const excess = presenceOf(row) - <f32>capacity;
  if (excess <= margin) return;
  const bucket = <i32>(<f32>(BUCKETS - 1) / (1 + 2 * excess));
  candidates.push(row);
  candidates.push(bucket);
  histogram.items[bucket + 1]++;
}

function pickWorst(limit: i32): void {
  const starts = histogram.items;
  for (let bucket = 0; bucket < BUCKETS; bucket++) starts[bucket + 1] += starts[bucket];
  picked.reserve(starts[BUCKETS]);
  picked.length = min(limit, starts[BUCKETS]);
  for (let i = 0; i < candidates.length; i += 2) picked.items[starts[candidates.items[i + 1]]++] = candidates.items[i];
  for (let i = 0; i < picked.length; i++) pool.touch(picked.items[i]);
}

/** Picks up to `limit` rows from `first` on that exceed `level` by more than `margin`, the worst first. */
export function findViolated(first: i32, level: i32, margin: f32, limit: i32): void {
  beginPicking();
  for (let row = first; row < pool.count; row++) consider(row, level, margin);
  pickWorst(limit);
}

/** The same among some rows. */
export function pickViolated(rows: List, level: i32, margin: f32, limit: i32): void {
  beginPicking();
  for (let i = 0; i < rows.length; i++) consider(rows.items[i], level, margin);
  pickWorst(limit);
}
