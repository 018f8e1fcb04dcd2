import { bump, get, set, Words } from "./words";

// The loops of `compress`. An arc is a 16-bit source, counted from the first vertex of its band, and a 32-bit target.

type Sources = usize;

function sourceAt(sources: Sources, index: u32): u32 {
  return load<u16>(sources + (index << 1));
}

function putArc(sources: Sources, targets: Words, index: u32, source: u32, target: u32): void {
  store<u16>(sources + (index << 1), source);
  set(targets, index, target);
}

/** Turns counts into the positions at which their runs start, and returns the total. */
export function toStarts(counts: Words, length: u32): u32 {
  let total: u32 = 0;
  for (let i: u32 = 0; i < length; i++) {
    const count = get(counts, i);
    set(counts, i, total);
    total += count;
  }
  return total;
}

export function countBands(pairs: Words, length: u32, shift: u32, counts: Words): void {
  for (let i: u32 = 0; i < length; i += 2) {
    const u = get(pairs, i);
    const v = get(pairs, i + 1);
    if (u == v) continue;
    bump(counts, u >> shift, 1);
    bump(counts, v >> shift, 1);
  }
}

export function dealToBands(
  pairs: Words,
  length: u32,
  shift: u32,
  next: Words,
  sources: Sources,
  targets: Words,
): void {
  const mask: u32 = (1 << shift) - 1;
  for (let i: u32 = 0; i < length; i += 2) {
    const u = get(pairs, i);
    const v = get(pairs, i + 1);
    if (u == v) continue;
    putArc(sources, targets, bump(next, u >> shift, 1), u & mask, v);
    putArc(sources, targets, bump(next, v >> shift, 1), v & mask, u);
  }
}

/** Whether each source meets its targets in order, as it does in a file whose rows are sorted. `last` starts as zeros. */
export function isAscending(sources: Sources, targets: Words, length: u32, last: Words): bool {
  for (let i: u32 = 0; i < length; i++) {
    const source = sourceAt(sources, i);
    const target = get(targets, i);
    if (target < get(last, source)) return false;
    set(last, source, target);
  }
  return true;
}

export function countDigits(targets: Words, length: u32, bits: u32, low: Words, high: Words): void {
  const mask: u32 = (1 << bits) - 1;
  for (let i: u32 = 0; i < length; i++) {
    const target = get(targets, i);
    bump(low, target & mask, 1);
    bump(high, target >> bits, 1);
  }
}

export function moveByDigit(
  sources: Sources,
  targets: Words,
  length: u32,
  shift: u32,
  bits: u32,
  next: Words,
  movedSources: Sources,
  movedTargets: Words,
): void {
  const mask: u32 = (1 << bits) - 1;
  for (let i: u32 = 0; i < length; i++) {
    const target = get(targets, i);
    putArc(movedSources, movedTargets, bump(next, (target >> shift) & mask, 1), sourceAt(sources, i), target);
  }
}

export function countSources(sources: Sources, length: u32, counts: Words): void {
  for (let i: u32 = 0; i < length; i++) bump(counts, sourceAt(sources, i), 1);
}

/** Leaves in `next` where each list ends. */
export function moveBySource(sources: Sources, targets: Words, length: u32, next: Words, lists: Words): void {
  for (let i: u32 = 0; i < length; i++) set(lists, bump(next, sourceAt(sources, i), 1), get(targets, i));
}

/** Closes up `count` sorted lists without their repeats, and returns what is kept. */
export function dropRepeats(lists: Words, ends: Words, count: u32): u32 {
  let kept: u32 = 0;
  for (let source: u32 = 0, i: u32 = 0; source < count; source++) {
    for (let previous = u32.MAX_VALUE, end = get(ends, source); i < end; i++) {
      const target = get(lists, i);
      set(lists, kept, target);
      kept += <u32>(target != previous);
      previous = target;
    }
    set(ends, source, kept);
  }
  return kept;
}
