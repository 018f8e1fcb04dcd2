import { Allowance } from "./allowance";
import { Anchors } from "./anchors";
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
import { Graph } from "./graph";
import { Span, span, unset } from "./memory";
import { Presence } from "./variables";

/** Lists the maximal cliques that a fractional point violates or nearly meets, by the Bron–Kerbosch method. */
@unmanaged
export class Listing {
  private readonly graph: Graph = this.anchors.graph;
  private readonly allowance: Allowance = this.anchors.allowance;
  /** For each depth: the vertices that may join, those that were tried already, and those to branch on. */
  private readonly stack: Bits = span<u64>(3 * (this.graph.degeneracy + 2) * wordsFor(this.graph.degeneracy));
  private readonly chosen: Span<i32> = span<i32>(this.graph.degeneracy + 1);
  private matrix: Bits = unset<u64>();
  private words: i32 = 0;
  private anchor: i32 = 0;
  private level: i32 = 0;
  private floor: f32 = 0;

  public constructor(private readonly anchors: Anchors) {}

  /** The vertex of either set that has the most neighbours in the first. */
  private pivotOf(open: Bits, tried: Bits): i32 {
    const matrix = this.matrix;
    const words = this.words;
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

  private expand(open: Bits, depth: i32, sum: f32): void {
    const matrix = this.matrix;
    const words = this.words;
    this.anchors.host.count(words, 40);
    const tried = open.from(words);
    const branching = tried.from(words);
    const child = branching.from(words);
    if (!this.allowance.spend(1) || depth + count<AnyWords>(open, words) < this.level) return;
    if (sum <= this.floor && !this.anchors.weighted.mayOutweigh(matrix, words, open, this.floor - sum)) return;
    if (isEmpty<AnyWords>(open, words)) {
      if (!isEmpty<AnyWords>(tried, words)) return;
      this.anchors.complete(this.anchor, matrix, this.chosen, depth);
      this.anchors.found.emitClique();
      return;
    }
    subtract<AnyWords>(branching, open, matrix.from(this.pivotOf(open, tried) * words), words);
    for (let w = 0; w < words; w++) {
      for (let bits = branching[w]; bits != 0 && !this.allowance.exhausted(); bits &= bits - 1) {
        const v = lowest(bits, w);
        intersect<AnyWords>(child, open, matrix.from(v * words), words);
        intersect<AnyWords>(child.from(words), tried, matrix.from(v * words), words);
        this.chosen[depth] = v;
        this.expand(child, depth + 1, sum + this.anchors.weighted.weight[v]);
        erase(open, v);
        insert(tried, v);
      }
    }
  }

  private listAnchor(nodeLimit: i32): void {
    if (this.graph.innerDegree[this.anchor] == 0 || !this.anchors.gatherWeighted(this.anchor, this.level, this.floor))
      return;
    this.allowance.allow(nodeLimit);
    this.matrix = this.anchors.neighbourhoods.matrixOf(this.anchor, this.level, false);
    if (this.anchors.neighbourhoods.ceiling[this.anchor] <= this.level) return;
    this.words = wordsFor(this.graph.innerDegree[this.anchor]);
    assign<AnyWords>(this.stack, this.anchors.candidates, this.words);
    this.stack.from(this.words).zero(this.words);
    this.expand(this.stack, 0, 0);
  }

  /**
   * Finds cliques of more than `level` present vertices whose presence sums to more than `least`, from the anchors
   * between `first` and `end`. Returns the first anchor that it did not come to.
   */
  public list(presence: Presence, level: i32, least: f32, first: i32, end: i32, nodeLimit: i32, limit: i32): i32 {
    this.anchors.begin(presence, true, false);
    this.level = level;
    for (
      this.anchor = first;
      this.anchor < end && this.anchors.found.total < limit && !this.allowance.pausing && !this.allowance.stopped;
      this.anchor++
    ) {
      this.floor = least - presence[this.anchor];
      this.listAnchor(nodeLimit);
    }
    return this.anchor;
  }
}
