import { cost, presence, vertices } from "./graph";
import { shouldStop } from "./host";
import { List, listAt, lists, Span, span, unset } from "./memory";
import { randomBelow } from "./random";
import { Rows } from "./rows";
import { clearSeeds } from "./tabu";

// Weighted local search for a cheap policy that brings every known clique down to the level.

/** Of a larger policy, only a stretch this long is searched for the least useful vertex. */
const SCANNED = 1024;

/** What the search knows of one row. */
@unmanaged
class Demand {
  /** How many more of its vertices must go. */
  deficit: i32 = 0;
  weight: i32 = 0;
  /** The exclusive or of its removed vertices: the vertex itself when there is one. */
  removed: i32 = 0;
  /** Its place in `violated`. */
  slot: i32 = 0;
}

const rows = Rows.create();
const demands = lists(1);
const violated = lists(1);
const renumbered = lists(1);
let rowsOf: List = lists(0);
let level = 0;

/** The policy being worked on, and its cost. */
export const policy: List = lists(1);
export let coverCost: f64 = 0;
const best = lists(1);

/** One more than a vertex's place in `policy`; 0 when it is kept. */
let placeOf: Span<i32> = unset<i32>();
/** The weight of the violated rows that hold a vertex. */
let gain: Span<i64> = unset<i64>();
/** For a removed vertex, the weight of the rows that would be short without it. */
let loss: Span<i64> = unset<i64>();
let movedAt: Span<i32> = unset<i32>();
let step = 0;
/** How promising each vertex is thought to be. It scales both its gain and its loss. */
export let appeal: Span<f32> = unset<f32>();

export function allocateCover(): void {
  rowsOf = lists(vertices);
  placeOf = span<i32>(vertices);
  gain = span<i64>(vertices);
  loss = span<i64>(vertices);
  movedAt = span<i32>(vertices);
  appeal = span<f32>(vertices);
  for (let v = 0; v < vertices; v++) appeal[v] = 1;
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

function credit(scores: Span<i64>, row: i32, amount: i32): void {
  const members = rows.membersOf(row);
  for (let i = rows.sizeOf(row) - 1; i >= 0; i--) scores[members[i]] += amount;
}

function markViolated(row: i32, demand: Demand): void {
  demand.slot = violated.length;
  violated.push(row);
  rows.touch(row);
  credit(gain, row, demand.weight);
}

function markSatisfied(row: i32, demand: Demand): void {
  const last = violated.items[--violated.length];
  violated.items[demand.slot] = last;
  demandOf(last).slot = demand.slot;
  credit(gain, row, -demand.weight);
}

/** Credits the removed vertices of a row that has just enough of them. */
function creditNeeded(row: i32, demand: Demand, amount: i32): void {
  const needed = rows.sizeOf(row) - level;
  if (needed == 1) loss[demand.removed] += amount;
  else if (needed > 1) credit(loss, row, amount);
}

export function removeInCover(v: i32): void {
  const mine = listAt(rowsOf, v);
  let needed: i64 = 0;
  for (let i = 0; i < mine.length; i++) {
    const row = mine.items[i];
    const demand = demandOf(row);
    const deficit = --demand.deficit;
    if (deficit == 0) markSatisfied(row, demand);
    else if (deficit == -1) creditNeeded(row, demand, -demand.weight);
    if (deficit >= 0) needed += demand.weight;
    demand.removed ^= v;
  }
  loss[v] = needed;
  policy.push(v);
  placeOf[v] = policy.length;
  coverCost += cost[v];
  movedAt[v] = ++step;
}

function restore(v: i32): void {
  const mine = listAt(rowsOf, v);
  for (let i = 0; i < mine.length; i++) {
    const row = mine.items[i];
    const demand = demandOf(row);
    const deficit = ++demand.deficit;
    demand.removed ^= v;
    if (deficit == 1) markViolated(row, demand);
    else if (deficit == 0) creditNeeded(row, demand, demand.weight);
  }
  const last = policy.items[--policy.length];
  policy.items[placeOf[v] - 1] = last;
  placeOf[last] = placeOf[v];
  placeOf[v] = 0;
  coverCost -= cost[v];
  movedAt[v] = ++step;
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
    if (placeOf[v] == 0) continue;
    demand.deficit--;
    demand.removed ^= v;
  }
  if (demand.deficit > 0) markViolated(row, demand);
  if (demand.deficit >= 0) credit(loss, row, 1);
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
  step = 0;
  policy.length = 0;
  violated.length = 0;
  coverCost = 0;
  for (let v = 0; v < vertices; v++) {
    listAt(rowsOf, v).length = 0;
    gain[v] = 0;
    loss[v] = 0;
    movedAt[v] = 0;
    placeOf[v] = 0;
    if (presence[v] == 0) removeInCover(v);
  }
  for (let row = 0; row < rows.count; row++) enrol(row);
}

/** Writes the policy into `presence`. */
export function publishCover(): void {
  for (let v = 0; v < vertices; v++) presence[v] = placeOf[v] == 0 ? 1 : 0;
}

/** Starts the next tabu search from the rows that the policy only just satisfies. */
export function seedFromCover(): void {
  const seeds = clearSeeds(rows);
  for (let row = 0; row < rows.count; row++) if (demandOf(row).deficit == 0) seeds.push(row);
}

/** The kept vertex of a violated row that helps most for its cost, or −1 if none may go. */
function mostUseful(row: i32, avoid: i32): i32 {
  const members = rows.membersOf(row);
  let chosen = -1;
  let chosenWorth: f64 = 0;
  for (let i = 0; i < rows.sizeOf(row); i++) {
    const v = members[i];
    if (placeOf[v] != 0 || cost[v] == Infinity) continue;
    const worth = v == avoid ? 0 : (<f64>gain[v] * appeal[v]) / cost[v];
    if (chosen < 0 || worth > chosenWorth || (worth == chosenWorth && movedAt[v] < movedAt[chosen])) {
      chosen = v;
      chosenWorth = worth;
    }
  }
  return chosen;
}

/** The removed vertex that is missed least for its cost; `avoid` only if there is no other. */
function leastUseful(avoid: i32): i32 {
  let chosen = avoid;
  let chosenWorth: f64 = Infinity;
  let at = policy.length > SCANNED ? randomBelow(policy.length) : 0;
  for (let left = min(policy.length, SCANNED); left > 0; left--) {
    const v = policy.items[at];
    at = at + 1 == policy.length ? 0 : at + 1;
    const worth = (<f64>loss[v] * appeal[v]) / cost[v];
    if (worth > chosenWorth || v == avoid) continue;
    if (chosen == avoid || worth < chosenWorth || movedAt[v] < movedAt[chosen]) {
      chosen = v;
      chosenWorth = worth;
    }
  }
  return chosen;
}

function randomViolated(): i32 {
  return violated.items[randomBelow(violated.length)];
}

/** Gives back every vertex that no row needs. */
export function trimCover(): void {
  for (let i = policy.length - 1; i >= 0; i--) if (loss[policy.items[i]] == 0) restore(policy.items[i]);
}

/** Satisfies every row greedily, whatever the cost. False if some row has too few vertices that may go. */
export function completeCover(): bool {
  while (violated.length > 0) {
    const v = mostUseful(randomViolated(), -1);
    if (v < 0) return false;
    removeInCover(v);
  }
  return true;
}

function raiseWeights(): void {
  for (let i = 0; i < violated.length; i++) {
    const row = violated.items[i];
    demandOf(row).weight++;
    credit(gain, row, 1);
    credit(loss, row, 1);
  }
}

function returnToBest(): void {
  // `movedAt` is negated for a moment to mark the best policy's vertices.
  for (let i = 0; i < best.length; i++) {
    const v = best.items[i];
    if (placeOf[v] == 0) removeInCover(v);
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
    added = mostUseful(randomViolated(), dropped);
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
