import { Bits } from "./bits";
import { Span, span } from "./memory";

function spread(bits: v128, ownBits: v128, amount: v128): v128 {
  return v128.and(amount, i16x8.eq(v128.and(bits, ownBits), ownBits));
}

/** A 16-bit gain for each vertex of a dense core. Changing them all and finding the largest takes one pass with no branch. */
@unmanaged
export class Gains {
  readonly gain: Span<i16>;
  /** Each of sixteen lanes has its own bit. They are loaded, since V8 would build a constant anew in every turn of a loop. */
  private readonly lanes: Span<i16> = span<i16>(16);

  /** `capacity` is a multiple of 64. */
  constructor(capacity: i32) {
    this.gain = span<i16>(capacity);
    for (let i: i16 = 0; i < 16; i++) this.lanes[i] = 1 << i;
  }

  /** Lowers the gains of one set and raises those of another. Returns the largest, up to the next multiple of 16 from `size`. */
  shift(size: i32, losers: Bits, loss: i16, winners: Bits, win: i16): i16 {
    const lost = i16x8.splat(loss);
    const won = i16x8.splat(win);
    const low = v128.load(this.lanes.at(0));
    const high = v128.load(this.lanes.at(8));
    const gains = this.gain;
    let most = i16x8.splat(i16.MIN_VALUE);
    for (let byte = 0, bytes = (size + 7) >> 3; byte < bytes; byte += 2) {
      const winning = v128.load16_splat(winners.at(0) + byte);
      const losing = v128.load16_splat(losers.at(0) + byte);
      const address = gains.at(8 * byte);
      const a = i16x8.add(v128.load(address), i16x8.sub(spread(winning, low, won), spread(losing, low, lost)));
      const b = i16x8.add(v128.load(address, 16), i16x8.sub(spread(winning, high, won), spread(losing, high, lost)));
      v128.store(address, a);
      v128.store(address, b, 16);
      most = i16x8.max_s(most, i16x8.max_s(a, b));
    }
    most = i16x8.max_s(most, i64x2.shuffle(most, most, 1, 0));
    most = i16x8.max_s(most, i64x2.shr_u(most, 32));
    return i16x8.extract_lane_s(i16x8.max_s(most, i32x4.shr_u(most, 16)), 0);
  }

  private withGain(word: i32, wanted: v128): u64 {
    const gains = this.gain;
    let bits: u64 = 0;
    for (let part = 0; part < 64; part += 16) {
      const address = gains.at((word << 6) + part);
      const equal = i8x16.narrow_i16x8_s(
        i16x8.eq(v128.load(address), wanted),
        i16x8.eq(v128.load(address, 16), wanted),
      );
      bits |= (<u64>i8x16.bitmask(equal)) << (<u64>part);
    }
    return bits;
  }

  /** A vertex with this gain, from about `place` on. There must be one below `size`, and none from there to the next multiple of 64. */
  pick(size: i32, wanted: i16, place: i32): i32 {
    let word = (place >> 6) - 1;
    let bits: u64 = 0;
    while (bits == 0) {
      word = (word + 1) << 6 < size ? word + 1 : 0;
      bits = this.withGain(word, i16x8.splat(wanted));
    }
    return (word << 6) + ((<i32>ctz(rotr(bits, place)) + place) & 63);
  }
}
