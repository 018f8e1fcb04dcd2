import { bit } from "./bits";
import { Host } from "./host";
import { List, Span, span } from "./memory";
import { Residues } from "./parity";
import { Random } from "./random";
import { ZeroHalfCuts } from "./zero-half";

/** The last bit of a word is its parity. */
const PARITY = 63;
const BUCKETS = 64;

/** A residue within the neighbourhood, or one of the neighbourhood's variables alone. */
@unmanaged
class Term {
  word: u64 = 0;
  waste: f32 = 0;
  /** In the pool; −1 for a variable. */
  row: i32 = 0;
}

const TERM_WORDS = 4;

function termIn(items: Span<i32>, index: i32): Term {
  return changetype<Term>(items.from(TERM_WORDS * index));
}

/** What a residue has within the neighbourhood. It is as long as a term. */
@unmanaged
class Overlap {
  word: u64 = 0;
  wasteInside: f32 = 0;
  /** A copy of the residue's, which saves reading that. */
  waste: f32 = 0;
}

function overlapIn(items: Span<i32>, index: i32): Overlap {
  return changetype<Overlap>(termIn(items, index));
}

function setTerm(term: Term, word: u64, waste: f32, row: i32): void {
  term.word = word;
  term.waste = waste;
  term.row = row;
}

/**
 * Looks for sums of rows with odd parity and little waste. That is to look for light words of a binary code, and this is
 * information set decoding, within one neighbourhood at a time: few enough loose variables that a row is one word.
 */
@unmanaged
export class OddSums {
  public readonly found: ZeroHalfCuts = new ZeroHalfCuts(this.residues);
  private readonly host: Host = this.residues.pool.host;
  private readonly random: Random = new Random(this.host.seed);
  private readonly near: Span<i32> = span<i32>(64);
  private nearCount: i32 = 0;
  private readonly isNear: List = new List();
  /** One for each residue, and the residues that meet the neighbourhood. */
  private readonly overlaps: List = new List();
  private readonly met: List = new List();
  private readonly terms: List = new List();
  private termCount: i32 = 0;
  private readonly keys: List = new List();
  private readonly order: List = new List();
  private readonly bucketStarts: Span<i32> = span<i32>(BUCKETS + 1);
  /** Each variable as a sum of the basis's terms, and of the variables that no term has replaced yet. */
  private readonly inBasis: Span<u64> = span<u64>(64);
  private readonly basisRow: Span<i32> = span<i32>(64);
  private readonly basisWaste: Span<f32> = span<f32>(64);
  /** The best sums so far, the least waste first. A word here lists the basis's terms that join the row. */
  private readonly sums: Span<i32> = span<i32>(TERM_WORDS * (this.host.tuning.zeroHalfSumsTried + 1));
  private sumCount: i32 = 0;
  private readonly parents: List = new List();

  public constructor(private readonly residues: Residues) {}

  private joinNear(v: i32): void {
    this.isNear.items[v] = 1;
    this.near[this.nearCount++] = v;
  }

  /** Breadth first. Following the heaviest links would lead every search into the same dense spot. */
  private spread(size: i32, tightOnly: bool): void {
    for (let next = 0; next < this.nearCount && this.nearCount < size; next++) {
      const first = this.residues.starts.items[2 * this.near[next]];
      const count = this.residues.starts.items[2 * this.near[next] + (tightOnly ? 1 : 2)] - first;
      const turn = this.random.below(count);
      for (let i = 0; i < count && this.nearCount < size; i++) {
        const residue = this.residues.residueAt(this.residues.holders.items[first + ((i + turn) % count)]);
        if (this.random.below(residue.size) >= this.host.tuning.zeroHalfShortRow) continue;
        for (let j = residue.start; j < residue.start + residue.size && this.nearCount < size; j++) {
          if (!this.isNear.items[this.residues.odd.items[j]]) this.joinNear(this.residues.odd.items[j]);
        }
      }
    }
  }

  private grow(seed: i32): void {
    const size = min(PARITY, this.host.tuning.zeroHalfLeastNear + this.random.below(2 * PARITY));
    this.nearCount = 0;
    this.joinNear(seed);
    this.spread(size, true);
    // The multipliers may lie on a matching, and leave out the other edges of an odd ring.
    this.spread(size, false);
    for (let i = 0; i < this.nearCount; i++) this.isNear.items[this.near[i]] = 0;
  }

  private nearWaste(place: i32): f32 {
    return this.residues.wasteOf(this.residues.loose.items[this.near[place]]);
  }

  /** Fills `met` and its overlaps. A hub brings thousands of residues, so the loop has no branch. */
  private meetResidues(): void {
    const overlaps = this.overlaps.items;
    const holders = this.residues.holders.items;
    const starts = this.residues.starts.items;
    const met = this.met.items;
    let count = 0;
    for (let i = 0; i < this.nearCount; i++) {
      const waste = this.nearWaste(i);
      for (let at = starts[2 * this.near[i]], end = starts[2 * this.near[i] + 2]; at < end; at++) {
        const index = holders[at];
        const overlap = overlapIn(overlaps, index);
        met[count] = index;
        count += <i32>(overlap.word == 0);
        overlap.word |= bit(i);
        overlap.wasteInside += waste;
      }
    }
    this.met.length = count;
  }

  private collectTerms(): void {
    const terms = this.terms.items;
    const overlaps = this.overlaps.items;
    const met = this.met.items;
    const mostWaste = this.host.tuning.zeroHalfMostWaste;
    this.meetResidues();
    this.host.count(this.met.length, 15);
    let count = 0;
    for (let i = 0, end = this.met.length; i < end; i++) {
      const overlap = overlapIn(overlaps, met[i]);
      const waste = overlap.waste - overlap.wasteInside;
      // Until the next loop, a term's row is its residue's number.
      setTerm(termIn(terms, count), overlap.word, waste, met[i]);
      count += <i32>(waste < mostWaste);
      overlap.word = 0;
      overlap.wasteInside = 0;
    }
    for (let i = 0; i < count; i++) {
      const term = termIn(terms, i);
      const residue = this.residues.residueAt(term.row);
      setTerm(term, term.word | ((<u64>residue.parity) << PARITY), max<f32>(0, term.waste), residue.row);
    }
    for (let i = 0; i < this.nearCount; i++) setTerm(termIn(terms, count++), bit(i), this.nearWaste(i), -1);
    this.termCount = count;
  }

  /** By waste, blurred so that each basis is another. */
  private shuffleTerms(): void {
    this.bucketStarts.zero(BUCKETS + 1);
    for (let i = 0; i < this.termCount; i++) {
      const noise = this.random.below(1 << 16);
      const stretch = 24 + (noise & 31);
      this.keys.items[i] = min(BUCKETS - 1, <i32>(termIn(this.terms.items, i).waste * <f32>stretch) + (noise >> 13));
      this.bucketStarts[this.keys.items[i] + 1]++;
    }
    for (let bucket = 0; bucket < BUCKETS; bucket++) this.bucketStarts[bucket + 1] += this.bucketStarts[bucket];
    for (let i = 0; i < this.termCount; i++) this.order.items[this.bucketStarts[this.keys.items[i]]++] = i;
  }

  /** The term, which is the sum `word`, takes the place of one of that sum's variables. */
  private enterBasis(term: Term, word: u64, place: i32): void {
    this.basisRow[place] = term.row;
    this.basisWaste[place] = term.waste;
    const others = word ^ bit(place);
    const inBasis = this.inBasis;
    for (let i = 0, end = this.nearCount; i < end; i++) inBasis[i] ^= others & -((inBasis[i] >> place) & 1);
  }

  private offerSum(term: Term, word: u64): void {
    const limit =
      this.sumCount < this.host.tuning.zeroHalfSumsTried
        ? this.host.tuning.zeroHalfWorthTrying
        : termIn(this.sums, this.sumCount - 1).waste;
    let waste = term.waste;
    for (let bits = word; bits != 0 && waste < limit; bits &= bits - 1) waste += this.basisWaste[<i32>ctz(bits)];
    if (waste >= limit) return;
    let at = this.sumCount;
    for (; at > 0 && termIn(this.sums, at - 1).waste > waste; at--) {
      const worse = termIn(this.sums, at - 1);
      setTerm(termIn(this.sums, at), worse.word, worse.waste, worse.row);
    }
    setTerm(termIn(this.sums, at), word, waste, term.row);
    this.sumCount = min(this.host.tuning.zeroHalfSumsTried, this.sumCount + 1);
  }

  /** The first independent terms make a basis. Each other one, with the basis's terms that add up to it, is a sum. */
  private eliminate(): void {
    const inBasis = this.inBasis;
    for (let i = 0; i <= PARITY; i++) inBasis[i] = bit(i);
    let unreplaced = bit(this.nearCount) - 1;
    this.sumCount = 0;
    this.host.count(this.termCount + 2 * this.nearCount, 40);
    for (let i = 0; i < this.termCount; i++) {
      const term = termIn(this.terms.items, this.order.items[i]);
      let word: u64 = 0;
      for (let bits = term.word; bits != 0; bits &= bits - 1) word ^= inBasis[<i32>ctz(bits)];
      if (word & unreplaced) {
        const place = <i32>ctz(word & unreplaced);
        unreplaced ^= bit(place);
        this.enterBasis(term, word, place);
      } else if (word >> PARITY) this.offerSum(term, word ^ bit(PARITY));
    }
  }

  private trySum(sum: Term, longest: i32): void {
    this.parents.length = 0;
    if (sum.row >= 0) this.parents.push(sum.row);
    for (let bits = sum.word; bits != 0; bits &= bits - 1) {
      const row = this.basisRow[<i32>ctz(bits)];
      if (row >= 0) this.parents.push(row);
    }
    if (this.parents.length > 1) this.found.offer(this.parents, longest);
  }

  /** Searches some random neighbourhoods, and leaves the cuts in `found`. Some variable must be loose. */
  public search(neighbourhoods: i32, longest: i32): void {
    this.found.clear();
    const most = this.residues.residueCount + PARITY;
    this.isNear.clear(this.residues.loose.length);
    this.overlaps.clear(TERM_WORDS * most);
    for (let i = 0; i < this.residues.residueCount; i++)
      overlapIn(this.overlaps.items, i).waste = this.residues.residueAt(i).waste;
    this.met.reserve(most);
    this.terms.reserve(TERM_WORDS * most);
    this.keys.reserve(most);
    this.order.reserve(most);
    for (let i = 0; i < neighbourhoods; i++) {
      this.grow(this.random.below(this.residues.loose.length));
      this.collectTerms();
      for (let basis = 0; basis < this.host.tuning.zeroHalfBases; basis++) {
        this.shuffleTerms();
        this.eliminate();
        for (let at = 0; at < this.sumCount; at++) this.trySum(termIn(this.sums, at), longest);
      }
    }
  }
}
