import { Allowance } from "./allowance";
import { AnyWords, assign, Bits, bit, erase, intersect, isEmpty, lowest, subtract, wordsFor } from "./bits";
import { Host } from "./host";
import { Span, span, unset } from "./memory";

/** The exact search for a heavy clique in one bit matrix. With whole weights every sum is whole, and so is exact in a double. */
@unmanaged
export class HeavySearch {
  /** The weight of each vertex of the matrix, set by the caller. */
  readonly weight: Span<f64> = span<f64>(this.mostRows);
  readonly chosen: Span<i32> = span<i32>(this.mostRows + 1);
  private readonly stack: Bits = span<u64>(2 * (this.mostRows + 2) * wordsFor(this.mostRows));
  private readonly open: Bits = span<u64>(wordsFor(this.mostRows));
  private readonly uncovered: Span<f64> = span<f64>(this.mostRows);
  private readonly colour: Span<i32> = span<i32>(this.mostRows);
  private matrix: Bits = unset<u64>();
  private words: i32 = 0;

  constructor(
    private readonly host: Host,
    private readonly allowance: Allowance,
    private readonly mostRows: i32,
  ) {}

  /**
   * Spends `room` on independent sets, each of which covers that much of every member's weight. A clique meets a set once, so
   * one of wholly covered vertices weighs no more than `room`. Those are taken out of `branching`.
   */
  private cover(branching: Bits, room: f64): void {
    const words = this.words;
    const open = this.open;
    const uncovered = this.uncovered;
    const colour = this.colour;
    for (let w = 0; w < words; w++) {
      for (let bits = branching[w]; bits != 0; bits &= bits - 1)
        uncovered[lowest(bits, w)] = this.weight[lowest(bits, w)];
    }
    for (let left = room; left > 0 && !isEmpty<AnyWords>(branching, words); ) {
      let size = 0;
      let spent = left;
      assign<AnyWords>(open, branching, words);
      for (let w = 0; w < words; w++) {
        while (open[w] != 0) {
          const v = lowest(open[w], w);
          open[w] &= ~bit(v);
          subtract<AnyWords>(open, open, this.matrix.from(v * words), words);
          colour[size++] = v;
          if (uncovered[v] < spent) spent = uncovered[v];
        }
      }
      this.host.count(size * (words + 2), 4);
      left -= spent;
      for (let i = 0; i < size; i++) {
        uncovered[colour[i]] -= spent;
        if (uncovered[colour[i]] <= 0) erase(branching, colour[i]);
      }
    }
  }

  private expand(candidates: Bits, depth: i32, room: f64): i32 {
    if (room < 0) return depth;
    if (!this.allowance.spend(1)) return -1;
    const words = this.words;
    const branching = candidates.from(words);
    const child = branching.from(words);
    assign<AnyWords>(branching, candidates, words);
    this.cover(branching, room);
    subtract<AnyWords>(candidates, candidates, branching, words);
    for (let w = 0; w < words; w++) {
      for (let bits = branching[w]; bits != 0 && !this.allowance.exhausted(); bits &= bits - 1) {
        const v = lowest(bits, w);
        intersect<AnyWords>(child, candidates, this.matrix.from(v * words), words);
        this.chosen[depth] = v;
        const size = this.expand(child, depth + 1, room - this.weight[v]);
        if (size >= 0) return size;
        candidates[w] |= bit(v);
      }
    }
    return -1;
  }

  /** Leaves in `chosen` a clique of candidates that weighs more than `room`, and returns its size, or −1. */
  find(rows: Bits, rowWords: i32, candidates: Bits, room: f64): i32 {
    this.matrix = rows;
    this.words = rowWords;
    assign<AnyWords>(this.stack, candidates, rowWords);
    return this.expand(this.stack, 0, room);
  }
}
