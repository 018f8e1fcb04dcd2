import { Allowance } from "./allowance";
import { AnyWords, Bits, bit, count, countCommon, erase, fill, insert, lowest, OneWord } from "./bits";
import { Host } from "./host";
import { Imcq, paddedWords } from "./imcq";
import { Span, span } from "./memory";
import { Neighbourhoods } from "./neighbourhood";

function peelAs<W>(matrix: Bits, words: i32, candidates: Bits, need: i32): i32 {
  let size = count<W>(candidates, words);
  let before = size + 1;
  while (size < before && size >= need) {
    before = size;
    for (let w = words - 1; w >= 0; w--) {
      for (let bits = candidates[w]; bits != 0; bits &= bits - 1) {
        const v = lowest(bits, w);
        const weak = countCommon<W>(candidates, matrix.from(v * words), words) < need - 1;
        candidates[w] &= ~(weak ? bit(v) : 0);
        size -= <i32>weak;
      }
    }
  }
  return size;
}

/** Drops candidates with too few neighbours among the others. False if no clique of `need` can be left. */
export function peel(matrix: Bits, words: i32, candidates: Bits, need: i32): bool {
  if (words == 1) return peelAs<OneWord>(matrix, 1, candidates, need) >= need;
  return peelAs<AnyWords>(matrix, words, candidates, need) >= need;
}

/** Shrinks one anchor's neighbourhood under a policy before the exact search sees it. */
@unmanaged
export class Subproblem {
  readonly imcq: Imcq = new Imcq(this.host, this.allowance, this.mostRows + 2, paddedWords(this.mostRows));
  private readonly compact: Bits = span<u64>(this.mostRows * paddedWords(this.mostRows));
  private readonly everything: Bits = span<u64>(paddedWords(this.mostRows));
  private readonly remaining: Bits = span<u64>(paddedWords(this.mostRows));
  private readonly order: Span<i32> = span<i32>(this.mostRows);
  private readonly rank: Span<i32> = span<i32>(this.mostRows);
  private readonly degrees: Span<i32> = span<i32>(this.mostRows);
  private renumbered: bool = false;

  constructor(
    private readonly host: Host,
    private readonly allowance: Allowance,
    private readonly neighbourhoods: Neighbourhoods,
    private readonly mostRows: i32,
  ) {}

  /**
   * Orders the candidates by taking out one of least degree again and again, last first.
   * Returns the size of the clique that this order starts with.
   */
  private orderByDegeneracy(matrix: Bits, words: i32, candidates: Bits, size: i32): i32 {
    const order = this.order;
    const degrees = this.degrees;
    const remaining = this.remaining;
    this.host.count(size * size, 3);
    let placed = 0;
    for (let w = 0; w < words; w++) {
      remaining[w] = candidates[w];
      for (let bits = candidates[w]; bits != 0; bits &= bits - 1) {
        const v = lowest(bits, w);
        order[placed++] = v;
        degrees[v] = countCommon<AnyWords>(candidates, matrix.from(v * words), words);
      }
    }
    for (let last = size - 1; last > 0; last--) {
      let least = i32.MAX_VALUE;
      for (let i = 0; i <= last; i++) least = min(least, (degrees[order[i]] << 16) | (0xffff - i));
      if (least >> 16 == last) return last + 1;
      const position = 0xffff - (least & 0xffff);
      const v = order[position];
      order.from(position).copy(order.from(position + 1), last - position);
      order[last] = v;
      erase(remaining, v);
      for (let w = 0; w < words; w++) {
        for (let bits = remaining[w] & matrix[v * words + w]; bits != 0; bits &= bits - 1) degrees[lowest(bits, w)]--;
      }
    }
    return 1;
  }

  private compactRow(source: Bits, words: i32, candidates: Bits, target: Bits): void {
    const rank = this.rank;
    for (let w = 0; w < words; w++) {
      for (let bits = candidates[w] & source[w]; bits != 0; bits &= bits - 1) insert(target, rank[lowest(bits, w)]);
    }
  }

  /** The row of `findClique`'s last matrix that a vertex of the exact search stands for. */
  placeOf(searched: i32): i32 {
    return this.renumbered ? this.order[searched] : searched;
  }

  /** Looks for a clique of `need` ≥ 1 candidates, and leaves it in `chosen`. Drops candidates that cannot be in one. */
  findClique(matrix: Bits, words: i32, candidates: Bits, need: i32): bool {
    this.host.count(words * words, 100);
    if (!peel(matrix, words, candidates, need)) return false;
    this.renumbered = words > 1;
    if (words == 1) return this.imcq.search(matrix, 1, candidates, need);
    if (this.neighbourhoods.countColours(matrix, candidates, words, need) < need) return false;

    const size = count<AnyWords>(candidates, words);
    this.allowance.spend(size >> 2);
    if (this.orderByDegeneracy(matrix, words, candidates, size) >= need) {
      this.imcq.chosen.copy(this.order, need);
      return true;
    }
    const width = paddedWords(size);
    this.compact.zero(size * width);
    for (let i = 0; i < size; i++) this.rank[this.order[i]] = i;
    for (let i = 0; i < size; i++)
      this.compactRow(matrix.from(this.order[i] * words), words, candidates, this.compact.from(i * width));
    fill(this.everything, size, width);
    if (!this.imcq.search(this.compact, width, this.everything, need)) return false;
    for (let i = 0; i < need; i++) this.imcq.chosen[i] = this.order[this.imcq.chosen[i]];
    return true;
  }
}
