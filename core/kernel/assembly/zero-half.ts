import { presence, vertices } from "./graph";
import { List, lists, Span, span, unset } from "./memory";
import { mostlyRemoved } from "./parity";
import { addWithAllowance, capacityOf, pool } from "./pool";

// Zero-half cuts: half of a sum of the pool's rows, rounded. A vertex stands in such a row as often as it counts.

const LEAST_VIOLATION: f32 = 0.03;
/** For a level of 0; each level adds `LONGEST_PER_LEVEL`. */
const LONGEST = 50;
const LONGEST_PER_LEVEL = 4;

/** For each half: its row, the number of its parents, those, the number of its struck vertices, and those. */
export const derivations: List = lists(1);

const distinct = lists(1);
const struck = lists(1);
const members = lists(1);
let counts: Span<i32> = unset<i32>();

function insertInOrder(list: List, item: i32): void {
  list.push(item);
  let i = list.length - 1;
  for (; i > 0 && list.items[i - 1] > item; i--) list.items[i] = list.items[i - 1];
  list.items[i] = item;
}

/** Fills `counts` and `distinct`, and returns the sum of the rows' demands. */
function addUp(parents: List, level: i32): i32 {
  let demand = 0;
  distinct.length = 0;
  for (let i = 0; i < parents.length; i++) {
    const row = parents.items[i];
    const entries = pool.membersOf(row);
    demand += pool.sizeOf(row) - capacityOf(row, level);
    for (let j = 0; j < pool.sizeOf(row); j++) if (counts[entries[j]]++ == 0) distinct.push(entries[j]);
  }
  return demand;
}

function record(list: List): void {
  derivations.push(list.length);
  for (let i = 0; i < list.length; i++) derivations.push(list.items[i]);
}

/** Adds half of the rows' sum to the pool, if it is new, short and violated. Each row must have a positive demand. */
export function addHalf(parents: List, level: i32): bool {
  if (!counts) counts = span<i32>(vertices);
  const sum = addUp(parents, level);
  let size = 0;
  let removed: f32 = 0;
  struck.length = 0;
  for (let i = 0; i < distinct.length; i++) {
    const v = distinct.items[i];
    const strikes = counts[v] & <i32>mostlyRemoved(v);
    if (strikes) struck.push(v);
    counts[v] = (counts[v] + 1 - strikes) >> 1;
    size += counts[v];
    removed += <f32>counts[v] * (1 - presence[v]);
  }
  const demand = (sum - struck.length + 1) >> 1;
  const wanted = <f32>demand - removed >= LEAST_VIOLATION && size <= LONGEST + LONGEST_PER_LEVEL * level;
  members.length = 0;
  for (let i = 0; i < distinct.length; i++) {
    const v = distinct.items[i];
    for (let left = wanted ? counts[v] : 0; left > 0; left--) insertInOrder(members, v);
    counts[v] = 0;
  }
  if (!wanted || !addWithAllowance(members, size - demand - level)) return false;
  derivations.push(pool.count - 1);
  record(parents);
  record(struck);
  return true;
}
