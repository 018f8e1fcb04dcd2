import { active, multipliers } from "./ascent";
import { presence, vertices } from "./graph";
import { List, lists, Span, span, unset } from "./memory";
import { capacityOf, pool, presenceOf } from "./pool";
import { mix } from "./random";

// The pool's nearly tight rows modulo 2, at the current point. Half of a sum of rows cuts the point off if the sum's
// parity is odd, and its waste is below 1: the rows' slack, and how far from whole each vertex is that occurs an odd
// number of times.

/** A vertex that is nearer to whole than this just adds to the waste of its rows. */
const WHOLE: f32 = 0.01;
const MOST_SLACK: f32 = 0.9;
/** Counts as waste for each vertex of a row, since shorter cuts raise the bound further. */
const LENGTH_WASTE: f32 = 0.004;

/** One row modulo 2. Of rows that are the same there, it is the one with the least waste. */
@unmanaged
export class Residue {
  row: i32 = 0;
  /** Where its odd vertices stand in `odd`, and their number. */
  start: i32 = 0;
  size: i32 = 0;
  parity: i32 = 0;
  /** Without that of its odd vertices, and with it. */
  ownWaste: f32 = 0;
  waste: f32 = 0;
  /** Whether a row of this kind has a multiplier. */
  tight: i32 = 0;
  hash: i32 = 0;
}

const RESIDUE_WORDS = 8;

/** The vertices that are not whole. The rest of this module numbers them by their place here. */
export const loose: List = lists(1);
export const odd: List = lists(1);
export let residueCount: i32 = 0;
/** The residues that hold each loose vertex, the tight ones first: from `starts[2 v]`, `starts[2 v + 1]` and up to the next. */
export const holders: List = lists(1);
export const starts: List = lists(1);

const residues = lists(1);
const table = lists(1);
const hasMultiplier = lists(1);
let placeOf: Span<i32> = unset<i32>();

export function residueAt(index: i32): Residue {
  return changetype<Residue>(residues.items.from(RESIDUE_WORDS * index));
}

export function wasteOf(v: i32): f32 {
  return min(presence[v], 1 - presence[v]);
}

export function mostlyRemoved(v: i32): bool {
  return presence[v] < 0.5;
}

function findLoose(): void {
  if (!placeOf) placeOf = span<i32>(vertices);
  loose.length = 0;
  for (let v = 0; v < vertices; v++) {
    placeOf[v] = wasteOf(v) > WHOLE ? loose.length : -1;
    if (placeOf[v] >= 0) loose.push(v);
  }
}

/** Writes a row's residue after the last one, without counting it. */
function reduce(row: i32, demand: i32, slack: f32): Residue {
  residues.length = RESIDUE_WORDS * residueCount;
  residues.reserve(residues.length + RESIDUE_WORDS);
  const residue = residueAt(residueCount);
  const members = pool.membersOf(row);
  let parity = demand;
  let ownWaste = max<f32>(0, slack);
  let oddWaste: f32 = 0;
  let hash: u64 = 0;
  residue.start = odd.length;
  for (let i = 0, size = pool.sizeOf(row); i < size; i++) {
    const v = members[i];
    if (i + 1 < size && members[i + 1] == v) {
      i++;
      continue;
    }
    parity += <i32>mostlyRemoved(v);
    if (placeOf[v] < 0) {
      ownWaste += wasteOf(v);
      continue;
    }
    odd.push(placeOf[v]);
    oddWaste += wasteOf(v);
    hash += mix(v);
  }
  residue.row = row;
  residue.size = odd.length - residue.start;
  residue.parity = parity & 1;
  residue.ownWaste = ownWaste + LENGTH_WASTE * <f32>residue.size;
  residue.waste = residue.ownWaste + oddWaste;
  residue.tight = hasMultiplier.items[row];
  residue.hash = <i32>(hash >> 32) + residue.parity;
  return residue;
}

/** Counts a residue unless one of its kind is known. A collision loses a cut, never a proof. */
function admit(residue: Residue): bool {
  let slot = residue.hash & (table.length - 1);
  for (; table.items[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
    const known = residueAt(table.items[slot] - 1);
    if (known.hash != residue.hash) continue;
    known.tight |= residue.tight;
    if (residue.ownWaste >= known.ownWaste) return false;
    known.row = residue.row;
    known.ownWaste = residue.ownWaste;
    known.waste = residue.waste;
    return false;
  }
  table.items[slot] = ++residueCount;
  return true;
}

function indexHolders(): void {
  starts.clear(2 * loose.length + 2);
  holders.clear(odd.length);
  for (let pass = 0; pass < 2; pass++) {
    for (let index = 0; index < residueCount; index++) {
      const residue = residueAt(index);
      for (let i = residue.start; i < residue.start + residue.size; i++) {
        const list = 2 * odd.items[i] + 1 - residue.tight;
        if (pass == 0) starts.items[list]++;
        else holders.items[--starts.items[list]] = index;
      }
    }
    for (let list = 1; pass == 0 && list < starts.length; list++) starts.items[list] += starts.items[list - 1];
  }
}

/** Call when the point has changed, before looking for halves. Returns the number of loose vertices. */
export function takeResidues(level: i32): i32 {
  findLoose();
  hasMultiplier.clear(pool.count);
  for (let i = 0; i < active.length; i++) hasMultiplier.items[active.items[i]] = <i32>(multipliers.items[i] != 0);
  table.clear(1 << (33 - clz(pool.count)));
  residueCount = 0;
  odd.length = 0;
  for (let row = 0; row < pool.count; row++) {
    const capacity = capacityOf(row, level);
    const demand = pool.sizeOf(row) - capacity;
    const slack = <f32>capacity - presenceOf(row);
    if (demand <= 0 || slack > MOST_SLACK) continue;
    const residue = reduce(row, demand, slack);
    if (residue.size < 2 || !admit(residue)) odd.length = residue.start;
  }
  indexHolders();
  return loose.length;
}
