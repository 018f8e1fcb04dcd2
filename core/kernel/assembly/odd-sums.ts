import { bit } from "./bits";
import { addHalf } from "./halves";
import { lists, Span, span } from "./memory";
import { holders, loose, odd, residueAt, residueCount, starts, wasteOf } from "./parity";
import { randomBelow } from "./random";

// Looks for sums of rows with odd parity and little waste. That is to look for light words of a binary code, and this is
// information set decoding, within one neighbourhood at a time: few enough loose vertices that a row is one word.

/** The last bit of a word is its parity. */
const PARITY = 63;
const LEAST_SIZE = 40;
/** A row takes part if it wastes less than this, with its vertices outside the neighbourhood. */
const MOST_WASTE: f32 = 0.9;
/** A sum's true waste may be lower than it seems, since vertices outside can cancel. */
const WORTH_TRYING: f32 = 1.2;
const TRIED_PER_BASIS = 12;
const BASES = 2;
const BUCKETS = 64;
/** The neighbourhood grows through a longer row only now and then. */
const SHORT_ROW = 4;

/** A residue within the neighbourhood, or one of the neighbourhood's vertices alone. */
@unmanaged
class Term {
  word: u64 = 0;
  waste: f32 = 0;
  /** In the pool; −1 for a vertex. */
  row: i32 = 0;
}

const TERM_WORDS = 4;

const near = span<i32>(64);
let nearCount = 0;
const isNear = lists(1);
/** For each residue that meets the neighbourhood, one more than its place among the terms. */
const termOf = lists(1);
const met = lists(1);
const terms = lists(1);
let termCount = 0;
const keys = lists(1);
const order = lists(1);
const bucketStarts = span<i32>(BUCKETS + 1);
/** Each vertex as a sum of the basis's terms, and of the vertices that no term has replaced yet. */
const inBasis = span<u64>(64);
const basisRow = span<i32>(64);
const basisWaste = span<f32>(64);
/** The best sums so far, the least waste first. A word here lists the basis's terms that join the row. */
const sums = span<i32>(TERM_WORDS * (TRIED_PER_BASIS + 1));
let sumCount = 0;
const parents = lists(1);

function termIn(items: Span<i32>, index: i32): Term {
  return changetype<Term>(items.from(TERM_WORDS * index));
}

function setTerm(term: Term, word: u64, waste: f32, row: i32): void {
  term.word = word;
  term.waste = waste;
  term.row = row;
}

function joinNear(v: i32): void {
  isNear.items[v] = 1;
  near[nearCount++] = v;
}

/** Breadth first. Following the heaviest links would lead every search into the same dense spot. */
function spread(size: i32, tightOnly: bool): void {
  for (let next = 0; next < nearCount && nearCount < size; next++) {
    const first = starts.items[2 * near[next]];
    const count = starts.items[2 * near[next] + (tightOnly ? 1 : 2)] - first;
    const turn = randomBelow(count);
    for (let i = 0; i < count && nearCount < size; i++) {
      const residue = residueAt(holders.items[first + ((i + turn) % count)]);
      if (randomBelow(residue.size) >= SHORT_ROW) continue;
      for (let j = residue.start; j < residue.start + residue.size && nearCount < size; j++) {
        if (!isNear.items[odd.items[j]]) joinNear(odd.items[j]);
      }
    }
  }
}

function grow(seed: i32): void {
  const size = min(PARITY, LEAST_SIZE + randomBelow(2 * PARITY));
  nearCount = 0;
  joinNear(seed);
  spread(size, true);
  // The multipliers may lie on a matching, and leave out the other edges of an odd ring.
  spread(size, false);
  for (let i = 0; i < nearCount; i++) isNear.items[near[i]] = 0;
}

function collectTerms(): void {
  const all = terms.items;
  const places = termOf.items;
  const indices = met.items;
  let count = 0;
  for (let i = 0; i < nearCount; i++) {
    const waste = wasteOf(loose.items[near[i]]);
    for (let at = starts.items[2 * near[i]], end = starts.items[2 * near[i] + 2]; at < end; at++) {
      const index = holders.items[at];
      if (places[index] == 0) {
        const residue = residueAt(index);
        setTerm(termIn(all, count), (<u64>residue.parity) << PARITY, residue.waste, residue.row);
        indices[count] = index;
        places[index] = ++count;
      }
      const term = termIn(all, places[index] - 1);
      term.word |= bit(i);
      term.waste -= waste;
    }
  }
  termCount = 0;
  for (let i = 0; i < count; i++) {
    const term = termIn(all, i);
    places[indices[i]] = 0;
    if (term.waste < MOST_WASTE) setTerm(termIn(all, termCount++), term.word, max<f32>(0, term.waste), term.row);
  }
  for (let i = 0; i < nearCount; i++) setTerm(termIn(all, termCount++), bit(i), wasteOf(loose.items[near[i]]), -1);
}

/** By waste, blurred so that each basis is another. */
function shuffleTerms(): void {
  bucketStarts.zero(BUCKETS + 1);
  for (let i = 0; i < termCount; i++) {
    const noise = randomBelow(1 << 16);
    const stretch = 24 + (noise & 31);
    keys.items[i] = min(BUCKETS - 1, <i32>(termIn(terms.items, i).waste * <f32>stretch) + (noise >> 13));
    bucketStarts[keys.items[i] + 1]++;
  }
  for (let bucket = 0; bucket < BUCKETS; bucket++) bucketStarts[bucket + 1] += bucketStarts[bucket];
  for (let i = 0; i < termCount; i++) order.items[bucketStarts[keys.items[i]]++] = i;
}

/** The term, which is the sum `word`, takes the place of one of that sum's vertices. */
function enterBasis(term: Term, word: u64, place: i32): void {
  basisRow[place] = term.row;
  basisWaste[place] = term.waste;
  const others = word ^ bit(place);
  for (let i = 0; i < nearCount; i++) inBasis[i] ^= others & -((inBasis[i] >> place) & 1);
}

function offerSum(term: Term, word: u64): void {
  const limit = sumCount < TRIED_PER_BASIS ? WORTH_TRYING : termIn(sums, sumCount - 1).waste;
  let waste = term.waste;
  for (let bits = word; bits != 0 && waste < limit; bits &= bits - 1) waste += basisWaste[<i32>ctz(bits)];
  if (waste >= limit) return;
  let at = sumCount;
  for (; at > 0 && termIn(sums, at - 1).waste > waste; at--) {
    const worse = termIn(sums, at - 1);
    setTerm(termIn(sums, at), worse.word, worse.waste, worse.row);
  }
  setTerm(termIn(sums, at), word, waste, term.row);
  sumCount = min(TRIED_PER_BASIS, sumCount + 1);
}

/** The first independent terms make a basis. Each other one, with the basis's terms that add up to it, is a sum. */
function eliminate(): void {
  for (let i = 0; i <= PARITY; i++) inBasis[i] = bit(i);
  let unreplaced = bit(nearCount) - 1;
  sumCount = 0;
  for (let i = 0; i < termCount; i++) {
    const term = termIn(terms.items, order.items[i]);
    let word: u64 = 0;
    for (let bits = term.word; bits != 0; bits &= bits - 1) word ^= inBasis[<i32>ctz(bits)];
    if (word & unreplaced) {
      const place = <i32>ctz(word & unreplaced);
      unreplaced ^= bit(place);
      enterBasis(term, word, place);
    } else if (word >> PARITY) offerSum(term, word ^ bit(PARITY));
  }
}

function addSum(sum: Term, level: i32): bool {
  parents.length = 0;
  if (sum.row >= 0) parents.push(sum.row);
  for (let bits = sum.word; bits != 0; bits &= bits - 1) {
    const row = basisRow[<i32>ctz(bits)];
    if (row >= 0) parents.push(row);
  }
  return parents.length > 1 && addHalf(parents, level);
}

/** Searches some random neighbourhoods, after `takeResidues` has found loose vertices. Returns the halves added to the pool. */
export function findHalves(level: i32, neighbourhoods: i32): i32 {
  const most = residueCount + PARITY;
  isNear.clear(loose.length);
  termOf.clear(most);
  met.reserve(most);
  terms.reserve(TERM_WORDS * most);
  keys.reserve(most);
  order.reserve(most);
  let added = 0;
  for (let i = 0; i < neighbourhoods; i++) {
    grow(randomBelow(loose.length));
    collectTerms();
    for (let basis = 0; basis < BASES; basis++) {
      shuffleTerms();
      eliminate();
      for (let at = 0; at < sumCount; at++) added += <i32>addSum(termIn(sums, at), level);
    }
  }
  return added;
}
