import { Allowance } from "./allowance";
import {
  AnyWords,
  assign,
  Bits,
  bit,
  highest,
  intersect,
  isEmpty,
  lowest,
  OneWord,
  subtract,
  widthOf,
  wordsFor,
} from "./bits";
import { Host } from "./host";
import { Span, span, unset } from "./memory";

/** The search for a heavy clique in one bit matrix, which cuts off fractional points. */
@unmanaged
export class WeightedSearch {
  /** The weight of each vertex of the matrix, set by the caller. */
  readonly weight: Span<f32> = span<f32>(this.mostRows);
  readonly chosen: Span<i32> = span<i32>(this.mostRows + 1);
  private readonly stack: Bits = span<u64>(2 * (this.mostRows + 2) * wordsFor(this.mostRows));
  private readonly open: Bits = span<u64>(wordsFor(this.mostRows));
  private readonly path: Span<i32> = span<i32>(this.mostRows + 1);
  private matrix: Bits = unset<u64>();
  private words: i32 = 0;
  private toBeat: f32 = 0;
  private bestSize: i32 = 0;

  constructor(
    private readonly host: Host,
    private readonly allowance: Allowance,
    private readonly mostRows: i32,
  ) {}

  /**
   * Takes colour classes out of `branching` while their heaviest vertices sum to at most `room`.
   * Outer vertices go first: they are mostly whole, which leaves the light hubs to share classes.
   */
  private prune<W>(branching: Bits, room: f32): void {
    const width = widthOf<W>(this.words);
    const matrix = this.matrix;
    const weight = this.weight;
    const open = this.open;
    for (let left = room; ; ) {
      this.host.count(width, 15);
      let heaviest: f32 = 0;
      assign<W>(open, branching, this.words);
      for (let w = width - 1; w >= 0; w--) {
        while (open[w] != 0) {
          const v = highest(open[w], w);
          open[w] &= ~bit(v);
          if (weight[v] > left) continue;
          heaviest = weight[v] > heaviest ? weight[v] : heaviest;
          branching[w] &= ~bit(v);
          subtract<W>(open, open, matrix.from(v * width), this.words);
        }
      }
      if (heaviest == 0) return;
      left -= heaviest;
    }
  }

  private expand<W>(candidates: Bits, depth: i32, sum: f32): void {
    const width = widthOf<W>(this.words);
    const branching = candidates.from(width);
    const child = branching.from(width);
    if (sum > this.toBeat) {
      this.chosen.copy(this.path, depth);
      this.bestSize = depth;
      this.toBeat = sum + this.host.tuning.worthwhileWeight;
    }
    if (!this.allowance.spend(1)) return;
    assign<W>(branching, candidates, this.words);
    this.prune<W>(branching, this.toBeat - sum);
    for (let w = 0; w < width; w++) {
      for (let bits = branching[w]; bits != 0 && !this.allowance.exhausted(); bits &= bits - 1) {
        const v = lowest(bits, w);
        candidates[w] &= ~bit(v);
        intersect<W>(child, candidates, this.matrix.from(v * width), this.words);
        this.path[depth] = v;
        this.expand<W>(child, depth + 1, sum + this.weight[v]);
      }
    }
  }

  /** Leaves in `chosen` a clique of candidates that weighs more than `floor`, and returns its size, or −1. */
  findHeavyClique(rows: Bits, rowWords: i32, candidates: Bits, floor: f32): i32 {
    this.matrix = rows;
    this.words = rowWords;
    this.toBeat = floor;
    this.bestSize = -1;
    for (let w = 0; w < this.words; w++) this.stack[w] = candidates[w];
    if (this.words == 1) this.expand<OneWord>(this.stack, 0, 0);
    else this.expand<AnyWords>(this.stack, 0, 0);
    return this.bestSize;
  }

  /** False if a colouring shows that no clique of the candidates weighs more than `room`. */
  mayOutweigh(rows: Bits, rowWords: i32, candidates: Bits, room: f32): bool {
    this.matrix = rows;
    this.words = rowWords;
    assign<AnyWords>(this.stack, candidates, this.words);
    if (this.words == 1) this.prune<OneWord>(this.stack, room);
    else this.prune<AnyWords>(this.stack, room);
    return !isEmpty<AnyWords>(this.stack, this.words);
  }
}
