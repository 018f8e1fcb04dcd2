import { AnyWords, Bits, countCommon, erase, fill, insert, lowest, subtract, wordsFor } from "./bits";
import { addToClique, cliquePresence, emitClique, extendOutwards, foundCount, startClique } from "./found";
import { allocateGains, gain, pickByGain, shiftGains } from "./gains";
import { degeneracy, innerDegree, neighboursOf, presence } from "./graph";
import { shouldStop } from "./host";
import { List, listAt, lists, Span, span, unset } from "./memory";
import { randomBelow } from "./random";
import { Rows } from "./rows";

// Tabu search for cliques of high presence in a dense core. Each step brings in the vertex that gains most, and drops
// its strangers: the members that it is no neighbour of. A gain is the vertex's weight less theirs. Weights are
// rounded, and only choose the step.

const TENURE = 5;
/** A power of two, and at least twice the tenure. */
const RING = 16;
/** Taken off the gain of a member, and of a vertex that is absent or resting. No clique weighs as much. */
const BARRED: i16 = 1 << 14;
/** The weight of a whole vertex, where the cliques are small enough. */
const FINEST_UNIT = 256;

/** Known cliques that the next search starts from, the likeliest last. */
const seeds = lists(1);
let seedRows: Rows = changetype<Rows>(0);

/** Returns the list of seeds, empty, to be filled with numbers of these rows. */
export function clearSeeds(rows: Rows): List {
  seedRows = rows;
  seeds.length = 0;
  return seeds;
}

let size = 0;
let words = 0;
let capacity = 0;
let unit: i16 = 0;
/** Row v has a bit for each other vertex that is no neighbour of v. */
let strangers: Bits = unset<u64>();
let members: Bits = unset<u64>();
let candidates: Bits = unset<u64>();
let weight: Span<i16> = unset<i16>();
/** The vertices that were dropped, by the step at which they may enter again. */
const resting = lists(RING);
let memberCount = 0;
let sum: f32 = 0;
let largestGain: i16 = 0;
let step = 0;

function strangersOf(v: i32): Bits {
  return strangers.from(v * words);
}

function prepare(end: i32): void {
  size = end;
  words = wordsFor(end);
  unit = <i16>min(FINEST_UNIT, <i32>BARRED / (degeneracy + 4));
  if (end > capacity) {
    capacity = 128 * words;
    strangers = span<u64>(capacity * 2 * words);
    members = span<u64>(2 * words);
    candidates = span<u64>(2 * words);
    weight = span<i16>(capacity);
    allocateGains(capacity);
  }
  for (let v = 0; v < size; v++) {
    fill(strangersOf(v), size, words);
    erase(strangersOf(v), v);
    for (let i = 0; i < innerDegree[v]; i++) {
      erase(strangersOf(v), neighboursOf(v)[i]);
      erase(strangersOf(neighboursOf(v)[i]), v);
    }
  }
}

/** Updates the gains for a vertex that enters and one that leaves. Either may be −1. */
function exchange(entering: i32, leaving: i32): void {
  const loss = entering < 0 ? <i16>0 : weight[entering];
  const win = leaving < 0 ? <i16>0 : weight[leaving];
  largestGain = shiftGains(size, strangersOf(max(0, entering)), loss, strangersOf(max(0, leaving)), win);
}

function endRests(): void {
  const due = listAt(resting, step & (RING - 1));
  for (let i = 0; i < due.length; i++) gain[due.items[i]] += BARRED;
  due.length = 0;
}

/** The vertex must not be barred. */
function bringIn(v: i32): void {
  let dropped = -1;
  for (let w = 0; w < words; w++) {
    for (let bits = members[w] & strangersOf(v)[w]; bits != 0; bits &= bits - 1) {
      if (dropped >= 0) exchange(-1, dropped);
      dropped = lowest(bits, w);
      erase(members, dropped);
      memberCount--;
      sum -= presence[dropped];
      listAt(resting, (step + TENURE + randomBelow(TENURE)) & (RING - 1)).push(dropped);
    }
  }
  insert(members, v);
  memberCount++;
  sum += presence[v];
  gain[v] -= BARRED;
  exchange(v, dropped);
}

function emptyClique(): void {
  for (let slot = 0; slot < RING; slot++) listAt(resting, slot).length = 0;
  for (let v = 0; v < 64 * words; v++) gain[v] = weight[v] == 0 ? -BARRED : weight[v];
  members.zero(words);
  memberCount = 0;
  sum = 0;
  exchange(-1, -1);
}

/** Forces a random vertex in, if it is not barred. */
function kick(): void {
  const v = randomBelow(size);
  if (gain[v] > unit - BARRED) bringIn(v);
  else exchange(-1, -1);
}

function startFromSeed(): void {
  const row = seeds.items[seeds.length - 1 - randomBelow(1 + randomBelow(1 + randomBelow(seeds.length)))];
  const clique = seedRows.membersOf(row);
  emptyClique();
  for (let i = 0; i < seedRows.sizeOf(row); i++) if (clique[i] < size && weight[clique[i]] > 0) bringIn(clique[i]);
}

function take(v: i32): void {
  addToClique(v);
  subtract<AnyWords>(candidates, candidates, strangersOf(v), words);
  erase(candidates, v);
}

function mostPresentCandidate(): i32 {
  let best = -1;
  for (let w = 0; w < words; w++) {
    for (let bits = candidates[w]; bits != 0; bits &= bits - 1) {
      const v = lowest(bits, w);
      if (best < 0 || presence[v] > presence[best]) best = v;
    }
  }
  return best;
}

/** Returns the clique's presence, to which the extension may add. */
function emitMaximal(): f32 {
  startClique();
  fill(candidates, size, words);
  for (let w = 0; w < words; w++) {
    for (let bits = members[w]; bits != 0; bits &= bits - 1) take(lowest(bits, w));
  }
  for (let v = mostPresentCandidate(); v >= 0; v = mostPresentCandidate()) take(v);
  extendOutwards();
  emitClique();
  return cliquePresence();
}

function weigh(): void {
  weight.zero(64 * words);
  for (let v = 0; v < size; v++) {
    if (presence[v] > 1e-4) weight[v] = <i16>max<f32>(1, nearest(min<f32>(1, presence[v]) * <f32>unit));
  }
}

/**
 * Finds up to `limit` maximal cliques among the first `end` ≤ 4096 vertices whose presence sums to more than
 * `floor`, perhaps with repeats. If `rising`, each must beat the one before.
 */
export function tabuSearch(end: i32, floor: f32, steps: i32, limit: i32, rising: bool): void {
  if (end != size) prepare(end);
  weigh();
  emptyClique();
  let toBeat = floor;
  let kickAt = 0;
  for (step = 1; step <= steps && foundCount < limit; step++) {
    if ((step & 4095) == 0 && shouldStop()) break;
    const v = largestGain > -2 * unit ? pickByGain(size, largestGain) : -1;
    const grows = v >= 0 && countCommon<AnyWords>(members, strangersOf(v), words) == 0;
    if (!grows && memberCount > 0 && sum > toBeat) {
      const reached = emitMaximal();
      if (rising) toBeat = reached + 0.5;
      kickAt = 0;
    }
    endRests();
    if (memberCount > 0 && (grows || (v >= 0 && step < kickAt))) {
      bringIn(v);
      continue;
    }
    // Seeds alone would only ever lead back to the cliques that are known.
    const seeded = seeds.length > 0 && randomBelow(3) > 0;
    if (seeded) startFromSeed();
    else kick();
    kickAt = step + (seeded ? 4 : 2) * memberCount + 20;
  }
  seeds.length = 0;
}
