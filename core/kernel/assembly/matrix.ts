import { AnyWords, Bits, bit, contains, countCommon, erase, fill, lowest, wordsFor } from "./bits";
import { Graph } from "./graph";
import { Host } from "./host";
import { Span, span } from "./memory";

/** Up to this row, the part below the diagonal fits one vector. */
const LAST_NARROW_ROW = 128;

function single(table: Bits, placed: u16): v128 {
  return v128.load(table.at(2 * <i32>placed));
}

/**
 * Builds the bit matrix of the edges among an anchor's inner neighbours, its members. Each edge is read from its
 * outer end, which gives the part below the diagonal.
 */
@unmanaged
export class MatrixBuilder {
  /** The last matrix built. */
  public readonly built: Bits = span<u64>(this.graph.degeneracy * wordsFor(this.graph.degeneracy));
  /** One more than a vertex's place among the members; 0 for all others. */
  private readonly place: Span<u16> = span<u16>(this.graph.vertices);
  /** For each value of `place` that a narrow row can meet, a vector with that place's bit alone. */
  private readonly singles: Bits = span<u64>(2 * (LAST_NARROW_ROW + 1));
  private readonly flags: Span<u8> = span<u8>(64 * wordsFor(this.graph.degeneracy) + 1);
  private readonly square: Bits = span<u64>(64);
  private readonly viable: Bits = span<u64>(wordsFor(this.graph.degeneracy));
  /** Keeps the compiler from dropping the reads of `touchLists`. */
  touched: i32 = 0;

  public constructor(
    private readonly host: Host,
    private readonly graph: Graph,
  ) {
    for (let i = 0; i < LAST_NARROW_ROW; i++) this.singles[2 * (i + 1) + (i >> 6)] = bit(i);
  }

  /** Its loop writes nothing to memory, and so runs well ahead of the wide row's. */
  private fillNarrowRow(target: Bits, row: i32, v: i32): void {
    const places = this.place;
    const table = this.singles;
    let inner = this.graph.neighboursOf(v);
    let left = this.graph.innerDegree[v];
    let bits = i64x2.splat(0);
    for (; left >= 4; left -= 4) {
      const first = v128.or(single(table, places[inner[0]]), single(table, places[inner[1]]));
      const second = v128.or(single(table, places[inner[2]]), single(table, places[inner[3]]));
      bits = v128.or(bits, v128.or(first, second));
      inner = inner.from(4);
    }
    while (left > 0) bits = v128.or(bits, single(table, places[inner[--left]]));
    target[0] |= i64x2.extract_lane(bits, 0);
    if (row > 64) target[1] |= i64x2.extract_lane(bits, 1);
  }

  /** Packs 64 byte flags into a word, and clears them. */
  private takeFlags(word: i32): u64 {
    let bits: u64 = 0;
    for (let part = 0; part < 64; part += 16) {
      const address = this.flags.at(1 + (word << 6) + part);
      bits |= (<u64>i8x16.bitmask(v128.load(address))) << (<u64>part);
      v128.store(address, i8x16.splat(0));
    }
    return bits;
  }

  private fillWideRow(target: Bits, row: i32, v: i32): void {
    const places = this.place;
    const hits = this.flags;
    let inner = this.graph.neighboursOf(v);
    let left = this.graph.innerDegree[v];
    // Strangers all land on flag 0, which spares a branch that no processor could predict.
    for (; left >= 4; left -= 4) {
      hits[places[inner[0]]] = 0xff;
      hits[places[inner[1]]] = 0xff;
      hits[places[inner[2]]] = 0xff;
      hits[places[inner[3]]] = 0xff;
      inner = inner.from(4);
    }
    while (left > 0) hits[places[inner[--left]]] = 0xff;
    for (let w = 0; w <= row >> 6; w++) target[w] |= this.takeFlags(w);
  }

  /** Adds to a row the members that are inner neighbours of v. */
  private fillRow(words: i32, row: i32, v: i32): void {
    this.host.count(this.graph.innerDegree[v], 1);
    if (row <= LAST_NARROW_ROW) this.fillNarrowRow(this.built.from(row * words), row, v);
    else this.fillWideRow(this.built.from(row * words), row, v);
  }

  /** Copies the part of a row below the diagonal to its column. */
  private mirrorRow(words: i32, row: i32): void {
    const column = this.built.from(row >> 6);
    const source = this.built.from(row * words);
    for (let w = 0; w <= row >> 6; w++) {
      const below = w < row >> 6 ? ~(<u64>0) : bit(row) - 1;
      for (let bits = source[w] & below; bits != 0; bits &= bits - 1) {
        column[lowest(bits, w) * words] |= bit(row);
      }
    }
  }

  /** Swaps the off-diagonal quarters of each square of side 2 × `side`. `low` has the columns of their left quarters. */
  private swapQuarters(side: i32, low: u64): void {
    const rows = this.square;
    const mask = i64x2.splat(low);
    for (let i = 0; i < 64; i = (i + side + 2) & ~side) {
      const upper = v128.load(rows.at(i));
      const lower = v128.load(rows.at(i + side));
      const change = v128.and(v128.xor(i64x2.shr_u(upper, side), lower), mask);
      v128.store(rows.at(i), v128.xor(upper, i64x2.shl(change, side)));
      v128.store(rows.at(i + side), v128.xor(lower, change));
    }
  }

  /** Copies a square of 64 by 64, of which `height` rows exist, to the other side of the diagonal. */
  private mirrorSquare(words: i32, down: i32, across: i32, height: i32): void {
    const rows = this.square;
    const source = this.built.from((down << 6) * words + across);
    for (let i = 0; i < 64; i += 2) {
      const upper = i < height ? source[i * words] : 0;
      const lower = i + 1 < height ? source[(i + 1) * words] : 0;
      const change = ((upper >> 1) ^ lower) & 0x5555555555555555;
      rows[i] = upper ^ (change << 1);
      rows[i + 1] = lower ^ change;
    }
    this.swapQuarters(2, 0x3333333333333333);
    this.swapQuarters(4, 0x0f0f0f0f0f0f0f0f);
    this.swapQuarters(8, 0x00ff00ff00ff00ff);
    this.swapQuarters(16, 0x0000ffff0000ffff);
    this.swapQuarters(32, 0x00000000ffffffff);
    const target = this.built.from((across << 6) * words + down);
    for (let i = 0; i < (across < down ? 64 : height); i++) target[i * words] |= rows[i];
  }

  private buildWhole(members: Span<i32>, size: i32, words: i32): void {
    for (let row = 1; row < size; row++) this.fillRow(words, row, members[row]);
    for (let down = 0; down < words; down++) {
      const height = min(64, size - (down << 6));
      if (height < this.host.tuning.leastRowsToTranspose)
        for (let row = down << 6; row < size; row++) this.mirrorRow(words, row);
      else for (let across = 0; across <= down; across++) this.mirrorSquare(words, down, across, height);
    }
  }

  /** Works from the outermost member inwards, and sets aside those with too few neighbours for a clique of `need`. */
  private buildWhileViable(members: Span<i32>, size: i32, words: i32, need: i32): bool {
    fill(this.viable, size, words);
    let left = size;
    for (let row = size - 1; row >= 0; row--) {
      this.fillRow(words, row, members[row]);
      if (countCommon<AnyWords>(this.viable, this.built.from(row * words), words) >= need - 1) {
        this.mirrorRow(words, row);
      } else {
        erase(this.viable, row);
        if (--left < need) return false;
      }
    }
    for (let row = 1; row < size; row++) if (!contains(this.viable, row)) this.mirrorRow(words, row);
    return true;
  }

  /** Brings the members' lists into the cache, many at once. Filling the rows would wait for one after another. */
  private touchLists(members: Span<i32>, size: i32): void {
    let sum = 0;
    for (let i = 1; i < size; i++) {
      const inner = this.graph.neighboursOf(members[i]);
      const count = this.graph.innerDegree[members[i]];
      sum |= inner[0] | inner[count >> 1] | inner[count];
    }
    this.touched = sum;
  }

  /** Leaves the matrix in `built`. It may give up, and return false, if no `need` members are a clique. */
  public build(anchor: i32, need: i32): bool {
    const size = this.graph.innerDegree[anchor];
    const members = this.graph.neighboursOf(anchor);
    const words = wordsFor(size);
    const places = this.place;
    for (let i = 0; i < size; i++) places[members[i]] = <u16>(i + 1);
    if (anchor >= this.host.tuning.firstColdAnchor) this.touchLists(members, size);
    this.host.count(size * words + 10, 12);
    this.built.zero(size * words);
    if (need == 0) this.buildWhole(members, size, words);
    const whole = need == 0 || this.buildWhileViable(members, size, words, need);
    for (let i = 0; i < size; i++) places[members[i]] = 0;
    return whole;
  }
}
