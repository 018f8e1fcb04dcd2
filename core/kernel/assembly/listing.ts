import { allow, exhausted, spend, startSweep } from "./allowance";
import {
  AnyWords,
  assign,
  Bits,
  count,
  countCommon,
  erase,
  insert,
  intersect,
  isEmpty,
  lowest,
  subtract,
  wordsFor,
} from "./bits";
import { emitClique } from "./found";
import { degeneracy, innerDegree, presence } from "./graph";
import { chosen } from "./imcq";
import { span, unset } from "./memory";
import { ceiling, matrixOf } from "./neighbourhood";
import { candidates, complete, gatherWeighted } from "./root";
import { mayOutweigh, weight } from "./weighted";

// Lists the maximal cliques that a fractional point violates or nearly meets, by the Bron–Kerbosch method.

/** For each depth: the vertices that may join, those that were tried already, and those to branch on. */
let stack: Bits = unset<u64>();
let matrix: Bits = unset<u64>();
let words = 0;
let root = 0;
let level = 0;
let floor: f32 = 0;

/** The vertex of either set that has the most neighbours in the first. */
function pivotOf(open: Bits, tried: Bits): i32 {
  let pivot = -1;
  let most = -1;
  for (let w = 0; w < words; w++) {
    for (let bits = open[w] | tried[w]; bits != 0; bits &= bits - 1) {
      const v = lowest(bits, w);
      const common = countCommon<AnyWords>(open, matrix.from(v * words), words);
      if (common <= most) continue;
      pivot = v;
      most = common;
    }
  }
  return pivot;
}

function expand(open: Bits, depth: i32, sum: f32): void {
  const tried = open.from(words);
  const branching = tried.from(words);
  const child = branching.from(words);
  if (!spend(1) || depth + count<AnyWords>(open, words) < level) return;
  if (sum <= floor && !mayOutweigh(matrix, words, open, floor - sum)) return;
  if (isEmpty<AnyWords>(open, words)) {
    if (!isEmpty<AnyWords>(tried, words)) return;
    complete(root, matrix, depth);
    emitClique();
    return;
  }
  subtract<AnyWords>(branching, open, matrix.from(pivotOf(open, tried) * words), words);
  for (let w = 0; w < words; w++) {
    for (let bits = branching[w]; bits != 0 && !exhausted(); bits &= bits - 1) {
      const v = lowest(bits, w);
      intersect<AnyWords>(child, open, matrix.from(v * words), words);
      intersect<AnyWords>(child.from(words), tried, matrix.from(v * words), words);
      chosen[depth] = v;
      expand(child, depth + 1, sum + weight[v]);
      erase(open, v);
      insert(tried, v);
    }
  }
}

/** Finds the root's cliques of more than `atLevel` present vertices whose presence sums to more than `least`. */
export function listCliquesOf(outermost: i32, atLevel: i32, least: f32, nodeLimit: i32): void {
  if (!stack) stack = span<u64>(3 * (degeneracy + 2) * wordsFor(degeneracy));
  root = outermost;
  level = atLevel;
  floor = least - presence[root];
  startSweep();
  if (innerDegree[root] == 0 || !gatherWeighted(root, level, floor)) return;
  allow(nodeLimit);
  matrix = matrixOf(root, level);
  if (ceiling[root] <= level) return;
  words = wordsFor(innerDegree[root]);
  assign<AnyWords>(stack, candidates, words);
  stack.from(words).zero(words);
  expand(stack, 0, 0);
}
