import { spend } from "./allowance";
import { AnyWords, Bits, bit, count, countCommon, erase, fill, insert, lowest, OneWord } from "./bits";
import { degeneracy } from "./graph";
import { chosen, paddedWords, searchMatrix } from "./imcq";
import { Span, span, unset } from "./memory";
import { countColours } from "./neighbourhood";

// Shrinks one root's neighbourhood under a policy before the exact search sees it.

let compact: Bits = unset<u64>();
let everything: Bits = unset<u64>();
let remaining: Bits = unset<u64>();
let order: Span<i32> = unset<i32>();
let rank: Span<i32> = unset<i32>();
let degrees: Span<i32> = unset<i32>();
let renumbered = false;

export function allocateSubproblem(): void {
  const width = paddedWords(degeneracy);
  compact = span<u64>(degeneracy * width);
  everything = span<u64>(width);
  remaining = span<u64>(width);
  order = span<i32>(degeneracy);
  rank = span<i32>(degeneracy);
  degrees = span<i32>(degeneracy);
}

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

/**
 * Orders the candidates by taking out one of least degree again and again, last first.
 * Returns the size of the clique that this order starts with.
 */
function orderByDegeneracy(matrix: Bits, words: i32, candidates: Bits, size: i32): i32 {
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

function compactRow(source: Bits, words: i32, candidates: Bits, target: Bits): void {
  for (let w = 0; w < words; w++) {
    for (let bits = candidates[w] & source[w]; bits != 0; bits &= bits - 1) insert(target, rank[lowest(bits, w)]);
  }
}

/** The row of `findClique`'s last matrix that a vertex of the exact search stands for. */
export function placeOf(searched: i32): i32 {
  return renumbered ? order[searched] : searched;
}

/** Looks for a clique of `need` ≥ 1 candidates, and leaves it in `chosen`. Drops candidates that cannot be in one. */
export function findClique(matrix: Bits, words: i32, candidates: Bits, need: i32): bool {
  if (!peel(matrix, words, candidates, need)) return false;
  renumbered = words > 1;
  if (words == 1) return searchMatrix(matrix, 1, candidates, need);
  if (countColours(matrix, candidates, words, need) < need) return false;

  const size = count<AnyWords>(candidates, words);
  spend(size >> 2);
  if (orderByDegeneracy(matrix, words, candidates, size) >= need) {
    chosen.copy(order, need);
    return true;
  }
  const width = paddedWords(size);
  compact.zero(size * width);
  for (let i = 0; i < size; i++) rank[order[i]] = i;
  for (let i = 0; i < size; i++) compactRow(matrix.from(order[i] * words), words, candidates, compact.from(i * width));
  fill(everything, size, width);
  if (!searchMatrix(compact, width, everything, need)) return false;
  for (let i = 0; i < need; i++) chosen[i] = order[chosen[i]];
  return true;
}
