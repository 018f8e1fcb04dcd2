import { get, set, Words } from "./words";

// The loops of `numberVertices`. A negative id stands for a text, and is left as it is.

/** How many of the ids that `highestId` saw last are 0. */
export let zeros: u32 = 0;

export function highestId(ids: Words, length: u32): i32 {
  let highest = -1;
  let count: u32 = 0;
  for (let i: u32 = 0; i < length; i++) {
    const id = <i32>get(ids, i);
    highest = max(highest, id);
    count += <u32>(id == 0);
  }
  zeros = count;
  return highest;
}

export function markIds(ids: Words, length: u32, table: Words): void {
  for (let i: u32 = 0; i < length; i++) {
    const id = <i32>get(ids, i);
    if (id >= 0) set(table, id, 1);
  }
}

/** Gives each marked entry from `from` to `to` the next rank, from `next` on, and lists their ids in `numbers`. */
export function rankMarked(table: Words, from: u32, to: u32, next: u32, numbers: Words): u32 {
  let count: u32 = 0;
  for (let id = from; id < to; id++) {
    const marked = get(table, id);
    set(numbers, count, id);
    set(table, id, next + count);
    count += marked;
  }
  return count;
}

export function lookUpIds(ids: Words, length: u32, table: Words): void {
  for (let i: u32 = 0; i < length; i++) {
    const id = <i32>get(ids, i);
    if (id >= 0) set(ids, i, get(table, id));
  }
}

export function lowerIds(ids: Words, length: u32, amount: u32): void {
  for (let i: u32 = 0; i < length; i++) {
    const id = <i32>get(ids, i);
    if (id >= 0) set(ids, i, id - amount);
  }
}
