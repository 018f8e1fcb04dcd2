import { Bits, contains, insert, lowest, wordsFor } from "./bits";
import { addToClique, cliquePresence, emitClique, extendOutwards, foundCount, startClique } from "./found";
import { innerDegree, neighboursOf, presence } from "./graph";
import { shouldStop } from "./host";
import { List, lists, Span, span, unset } from "./memory";
import { randomBelow } from "./random";
import { Rows } from "./rows";

// Tabu search for cliques of high presence in a dense core: add a vertex, swap one, or drop one.

const TENURE = 5;
/** A member counts as missing itself twice, which keeps it from looking like a move. */
const MEMBER: i16 = 2;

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
/** Row v has a bit for each vertex that is no neighbour of v. */
let strangers: Bits = unset<u64>();
let usable: Bits = unset<u64>();
/** How many members each vertex is no neighbour of, and the sum of their numbers. */
let missing: Span<i16> = unset<i16>();
let blamed: Span<i16> = unset<i16>();
let tabuUntil: Span<i32> = unset<i32>();
let members: Span<i32> = unset<i32>();
let memberCount = 0;
let sum: f32 = 0;
let step = 0;

function prepare(end: i32): void {
  size = end;
  words = wordsFor(end);
  if (end > capacity) {
    capacity = 128 * words;
    strangers = span<u64>(capacity * 2 * words);
    usable = span<u64>(2 * words);
    missing = span<i16>(capacity);
    blamed = span<i16>(capacity);
    tabuUntil = span<i32>(capacity);
    members = span<i32>(capacity);
  }
  strangers.zero(size * words);
  for (let v = 0; v < size; v++) {
    insert(strangers.from(v * words), v);
    for (let i = 0; i < innerDegree[v]; i++) {
      insert(strangers.from(v * words), neighboursOf(v)[i]);
      insert(strangers.from(neighboursOf(v)[i] * words), v);
    }
  }
  for (let i = 0; i < size * words; i++) strangers[i] = ~strangers[i];
}

function tally(v: i32, sign: i16): void {
  const row = changetype<Span<u8>>(strangers.from(v * words));
  const lanes = i16x8(1, 2, 4, 8, 16, 32, 64, 128);
  const one = i16x8.splat(sign);
  const number = i16x8.splat(<i16>(sign * v));
  const counts = missing;
  const sums = blamed;
  for (let first = 0; first < size; first += 8) {
    const hit = i16x8.eq(v128.and(v128.load8_splat(row.at(first >> 3)), lanes), lanes);
    v128.store(counts.at(first), i16x8.add(v128.load(counts.at(first)), v128.and(hit, one)));
    v128.store(sums.at(first), i16x8.add(v128.load(sums.at(first)), v128.and(hit, number)));
  }
  missing[v] += sign * MEMBER;
  sum += <f32>sign * presence[v];
}

function add(v: i32): void {
  members[memberCount++] = v;
  tally(v, 1);
}

function drop(v: i32): void {
  let i = 0;
  while (members[i] != v) i++;
  members[i] = members[--memberCount];
  tally(v, -1);
  tabuUntil[v] = step + TENURE + randomBelow(TENURE);
}

/** The vertices of one word that miss at most one member. */
function nearby(word: i32): u64 {
  const two = i8x16.splat(2);
  let bits: u64 = 0;
  for (let part = 0; part < 64; part += 16) {
    const address = missing.at((word << 6) + part);
    const counts = i8x16.narrow_i16x8_s(v128.load(address), v128.load(address, 16));
    bits |= (<u64>i8x16.bitmask(i8x16.lt_s(counts, two))) << (<u64>part);
  }
  return bits;
}

/** The vertex whose entry gains the most, or −1. */
function bestEntry(): i32 {
  let best = -1;
  let bestGain: f32 = -2;
  const salt = randomBelow(1 << 30) | 1;
  for (let w = 0; w < words; w++) {
    for (let bits = nearby(w) & usable[w]; bits != 0; bits &= bits - 1) {
      const v = lowest(bits, w);
      const noise = <f32>(((v + 1) * salt) >>> 24) * 1e-4;
      const gain = presence[v] - <f32>missing[v] * presence[blamed[v]] + noise;
      const better = (<i32>(gain > bestGain) & <i32>(tabuUntil[v] <= step)) != 0;
      best = select<i32>(v, best, better);
      bestGain = select<f32>(gain, bestGain, better);
    }
  }
  return best;
}

/** Forces a random vertex in, at the price of the members that it is no neighbour of. */
function kick(): void {
  const v = randomBelow(size);
  if (!contains(usable, v)) return;
  for (let i = memberCount - 1; i >= 0; i--) {
    if (members[i] == v) return;
    if (contains(strangers.from(v * words), members[i])) drop(members[i]);
  }
  add(v);
}

function startFromSeed(): void {
  const row = seeds.items[seeds.length - 1 - randomBelow(1 + randomBelow(1 + randomBelow(seeds.length)))];
  const clique = seedRows.membersOf(row);
  missing.zero(64 * words);
  blamed.zero(64 * words);
  memberCount = 0;
  sum = 0;
  step += 2 * TENURE;
  for (let i = 0; i < seedRows.sizeOf(row); i++) if (clique[i] < size && contains(usable, clique[i])) add(clique[i]);
}

/** Returns the clique's presence, to which the extension may add. */
function emitMaximal(): f32 {
  const before = memberCount;
  while (true) {
    let best = -1;
    for (let w = 0; w < words; w++) {
      for (let bits = nearby(w); bits != 0; bits &= bits - 1) {
        const v = lowest(bits, w);
        if (v < size && missing[v] == 0 && (best < 0 || presence[v] > presence[best])) best = v;
      }
    }
    if (best < 0) break;
    add(best);
  }
  startClique();
  for (let i = 0; i < memberCount; i++) addToClique(members[i]);
  extendOutwards();
  emitClique();
  while (memberCount > before) tally(members[--memberCount], -1);
  return cliquePresence();
}

/**
 * Finds up to `limit` maximal cliques among the first `end` vertices whose presence sums to more than
 * `floor`, perhaps with repeats. If `rising`, each must beat the one before.
 */
export function tabuSearch(end: i32, floor: f32, steps: i32, limit: i32, rising: bool): void {
  if (end != size) prepare(end);
  usable.zero(words);
  missing.zero(64 * words);
  blamed.zero(64 * words);
  tabuUntil.zero(size);
  for (let v = 0; v < size; v++) if (presence[v] > 1e-4) insert(usable, v);
  memberCount = 0;
  sum = 0;
  let toBeat = floor;
  let kickAt = 0;
  for (step = 1; step <= steps && foundCount < limit; step++) {
    if ((step & 4095) == 0 && shouldStop()) break;
    const v = bestEntry();
    const grows = v >= 0 && missing[v] == 0;
    if (!grows && memberCount > 0 && sum > toBeat) {
      const reached = emitMaximal();
      if (rising) toBeat = reached + 0.5;
      kickAt = 0;
    }
    if (memberCount == 0 || (!grows && (v < 0 || step >= kickAt))) {
      // Seeds alone would only ever lead back to the cliques that are known.
      const seeded = seeds.length > 0 && randomBelow(3) > 0;
      if (seeded) startFromSeed();
      else kick();
      kickAt = step + (seeded ? 4 : 8) * memberCount + 100;
      continue;
    }
    if (!grows) drop(blamed[v]);
    add(v);
  }
  seeds.length = 0;
}
