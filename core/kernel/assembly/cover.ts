import { presence, vertices } from "./graph";
import { shouldStop } from "./host";
import { List, listAt, lists, Span } from "./memory";
import { randomBelow } from "./random";
import { Rows } from "./rows";
import {
  allocateScores,
  coverCost,
  credit,
  creditAll,
  GAIN,
  inPolicy,
  joinPolicy,
  LOSS,
  leastUseful,
  leavePolicy,
  lossOf,
  mostUseful,
  movedAt,
  policy,
  resetScores,
} from "./scores";
import { clearSeeds } from "./tabu";

// Weighted local search for a cheap policy that brings every known clique down to the level.

/** No score exceeds the sum of the weights, and a score has 32 bits. */
const MOST_RAISES = 1 << 30;
/** Of more violated rows, a move raises only a stretch this long, so that its time does not grow with the graph. */
const RAISED_AT_ONCE = 1024;

/** What the search knows of one row. */
@unmanaged
class Demand {
  /** How many more of its vertices must go. */
  deficit: i32 = 0;
  /** The exclusive or of its removed vertices: the vertex itself when there is one. */
  removed: i32 = 0;
  weight: i32 = 0;
  /** Its place in `violated`. */
  slot: i32 = 0;
}

const rows = Rows.create();
const demands = lists(1);
const violated = lists(1);
const renumbered = lists(1);
/** The rows that the last move took between violated and satisfied, and between satisfied and having one to spare. */
const flipped = lists(1);
const eased = lists(1);
const best = lists(1);
let rowsOf: List = lists(0);
let level = 0;
let raises = 0;

export function allocateCover(): void {
  rowsOf = lists(vertices);
  allocateScores();
}

function demandOf(row: i32): Demand {
  return changetype<Demand>(demands.items.from(4 * row));
}

export function coverRows(v: i32): i32 {
  return listAt(rowsOf, v).length;
}

export function coverSize(): i32 {
  return rows.count;
}

export function coverViolations(): i32 {
  return violated.length;
}

function creditRow(row: i32, amount: i64): void {
  creditAll(rows.membersOf(row), rows.sizeOf(row), amount);
}

function markViolated(row: i32): void {
  demandOf(row).slot = violated.length;
  violated.push(row);
  rows.touch(row);
  creditRow(row, GAIN * demandOf(row).weight);
}

function markSatisfied(row: i32): void {
  const demand = demandOf(row);
  const last = violated.items[--violated.length];
  violated.items[demand.slot] = last;
  demandOf(last).slot = demand.slot;
  creditRow(row, -GAIN * demand.weight);
}

/** Changes the deficits of v's rows by ±1, and lists those that matter. A branch here could not be predicted. */
function shiftDeficits(v: i32, change: i32): void {
  const count = listAt(rowsOf, v).length;
  const mine = listAt(rowsOf, v).items;
  flipped.reserve(count);
  eased.reserve(count);
  const all: Span<i32> = demands.items;
  const flips = flipped.items;
  const eases = eased.items;
  const flipsAt = <i32>(change > 0);
  let flipCount = 0;
  let easeCount = 0;
  for (let i = 0; i < count; i++) {
    const row = mine[i];
    const demand = changetype<Demand>(all.from(4 * row));
    const deficit = demand.deficit + change;
    demand.deficit = deficit;
    demand.removed ^= v;
    flips[flipCount] = row;
    eases[easeCount] = row;
    flipCount += <i32>(deficit == flipsAt);
    easeCount += <i32>(deficit == flipsAt - 1);
  }
  flipped.length = flipCount;
  eased.length = easeCount;
}

/** Credits the removed vertices of the `eased` rows, but for `v` if that has just been removed. */
function creditEased(v: i32, sign: i64): void {
  const joined = sign < 0 ? v : 0;
  for (let i = 0; i < eased.length; i++) {
    const row = eased.items[i];
    const demand = demandOf(row);
    const needed = rows.sizeOf(row) - level;
    if (needed == 1) credit(demand.removed ^ joined, sign * LOSS * demand.weight);
    else if (needed > 1) creditRow(row, sign * LOSS * demand.weight);
  }
}

export function removeInCover(v: i32): void {
  shiftDeficits(v, -1);
  creditEased(v, -1);
  joinPolicy(v);
  for (let i = 0; i < flipped.length; i++) markSatisfied(flipped.items[i]);
}

function restore(v: i32): void {
  shiftDeficits(v, 1);
  creditEased(v, 1);
  leavePolicy(v);
  for (let i = 0; i < flipped.length; i++) markViolated(flipped.items[i]);
}

function enrol(row: i32): void {
  const members = rows.membersOf(row);
  const demand = demandOf(row);
  demand.deficit = rows.sizeOf(row) - level;
  demand.weight = 1;
  demand.removed = 0;
  for (let i = 0; i < rows.sizeOf(row); i++) {
    const v = members[i];
    listAt(rowsOf, v).push(row);
    if (!inPolicy(v)) continue;
    demand.deficit--;
    demand.removed ^= v;
  }
  if (demand.deficit > 0) markViolated(row);
  if (demand.deficit >= 0) creditRow(row, LOSS);
}

/** Adds the found cliques to the rows, and leaves only those that were new in `found`. */
export function coverTakeFound(): void {
  const first = rows.count;
  rows.takeFound();
  demands.reserve(4 * rows.count);
  demands.length = 4 * rows.count;
  for (let row = first; row < rows.count; row++) enrol(row);
}

/** Starts afresh at a level, from the policy in `presence` and with at most about `rowLimit` rows. */
export function resetCover(newLevel: i32, rowLimit: i32): void {
  if (rows.count > rowLimit) rows.evict(rowLimit, renumbered);
  level = newLevel;
  raises = 0;
  violated.length = 0;
  resetScores();
  for (let v = 0; v < vertices; v++) {
    listAt(rowsOf, v).length = 0;
    if (presence[v] == 0) joinPolicy(v);
  }
  for (let row = 0; row < rows.count; row++) enrol(row);
}

/** Writes the policy into `presence`. */
export function publishCover(): void {
  for (let v = 0; v < vertices; v++) presence[v] = inPolicy(v) ? 0 : 1;
}

/** Starts the next tabu search from the rows that the policy only just satisfies. */
export function seedFromCover(): void {
  const seeds = clearSeeds(rows);
  for (let row = 0; row < rows.count; row++) if (demandOf(row).deficit == 0) seeds.push(row);
}

/** The most useful vertex of a random violated row, or −1 if none of that row may go. */
function pickRemoval(avoid: i32): i32 {
  const row = violated.items[randomBelow(violated.length)];
  return mostUseful(rows.membersOf(row), rows.sizeOf(row), avoid);
}

/** Gives back every vertex that no row needs. */
export function trimCover(): void {
  for (let i = policy.length - 1; i >= 0; i--) if (lossOf(policy.items[i]) == 0) restore(policy.items[i]);
}

/** Satisfies every row greedily, whatever the cost. False if some row has too few vertices that may go. */
export function completeCover(): bool {
  while (violated.length > 0) {
    const v = pickRemoval(-1);
    if (v < 0) return false;
    removeInCover(v);
  }
  return true;
}

function raiseWeights(): void {
  if (raises > MOST_RAISES) return;
  const count = min(violated.length, RAISED_AT_ONCE);
  const first = count < violated.length ? randomBelow(violated.length - count + 1) : 0;
  raises += count;
  for (let i = first; i < first + count; i++) {
    const row = violated.items[i];
    demandOf(row).weight++;
    creditRow(row, GAIN + LOSS);
  }
}

function returnToBest(): void {
  // `movedAt` is negated for a moment to mark the best policy's vertices.
  for (let i = 0; i < best.length; i++) {
    const v = best.items[i];
    if (!inPolicy(v)) removeInCover(v);
    movedAt[v] = ~movedAt[v];
  }
  for (let i = policy.length - 1; i >= 0; i--) {
    const v = policy.items[i];
    if (movedAt[v] < 0) movedAt[v] = ~movedAt[v];
    else restore(v);
  }
}

/** Swaps vertices within `limit` until every row is satisfied. Returns the moves left, or −1 if they ran out. */
export function satisfyWithin(limit: f64, moves: i32): i32 {
  let added = -1;
  let dropped = -1;
  for (let left = moves; left > 0; left--) {
    while (coverCost > limit && policy.length > 0) {
      dropped = leastUseful(added);
      restore(dropped);
    }
    if (violated.length == 0) return left;
    if ((left & 255) == 0 && shouldStop()) break;
    rows.clock++;
    raiseWeights();
    added = pickRemoval(dropped);
    if (added < 0) break;
    removeInCover(added);
  }
  return -1;
}

/**
 * Makes a policy that satisfies every row cheaper, until it costs at most `goal` or `patience` moves bring
 * no gain. It ends on the cheapest one seen.
 */
export function improveCover(goal: f64, patience: i32): void {
  trimCover();
  while (coverCost > goal && policy.length > 0) {
    best.reserve(policy.length);
    best.items.copy(policy.items, policy.length);
    best.length = policy.length;
    if (satisfyWithin(coverCost - 1, patience) < 0) {
      returnToBest();
      return;
    }
  }
}
