import { Allowance } from "./allowance";
import { AnyWords, assign, Bits, erase, fill, insert, intersect, lowest, wordsFor } from "./bits";
import { Found } from "./found";
import { Graph } from "./graph";
import { HeavySearch } from "./heavy";
import { Host } from "./host";
import { List, listAt, lists, Span, span } from "./memory";
import { Neighbourhoods } from "./neighbourhood";
import { Subproblem } from "./subproblem";

/**
 * The exact search, an anchor at a time, in a graph whose edges can be cut and whose vertices can have weights. An anchor
 * that was clear stays so, at that level and above, until an edge or some weight comes back among its inner neighbours.
 */
@unmanaged
export class Remains {
  /** Anchors at which the last scan gave up for its limit on nodes. */
  public unsettled: i32 = 0;
  private readonly host: Host = this.found.host;
  private readonly graph: Graph = this.found.graph;
  private readonly words: i32 = wordsFor(this.graph.degeneracy);
  private readonly allowance: Allowance = new Allowance();
  private readonly neighbourhoods: Neighbourhoods = new Neighbourhoods(this.host, this.graph);
  private readonly bySize: Subproblem = new Subproblem(
    this.host,
    this.allowance,
    this.neighbourhoods,
    this.graph.degeneracy,
  );
  private readonly byWeight: HeavySearch = new HeavySearch(this.host, this.allowance, this.graph.degeneracy);
  private readonly weight: Span<f64> = span<f64>(this.graph.vertices);
  /** For each vertex, the inner ends of its edges that are cut. */
  private readonly cuts: List = lists(this.graph.vertices);
  /** The level at which each anchor is known to be clear. */
  private readonly clearAt: Span<f64> = span<f64>(this.graph.vertices);
  /** One more than a vertex's place among the anchor's inner neighbours; 0 for all others. */
  private readonly place: Span<i32> = span<i32>(this.graph.vertices);
  private readonly masked: Bits = span<u64>(this.graph.degeneracy * this.words);
  private readonly candidates: Bits = span<u64>(this.words);
  private readonly leftInCommon: Bits = span<u64>(this.words);
  private readonly inCommon: Bits = span<u64>(this.words);

  /** If it is `weighted`, every vertex weighs 0 until it is given a weight, and one that weighs 0 is removed. */
  public constructor(
    private readonly found: Found,
    private readonly weighted: bool,
  ) {
    for (let v = 0; v < this.graph.vertices; v++) {
      this.weight[v] = weighted ? 0 : 1;
      this.clearAt[v] = Infinity;
    }
  }

  /** The vertex must be loaded. */
  public setWeight(v: i32, weight: f64): void {
    if (weight > this.weight[v]) this.disturb(v);
    this.weight[v] = weight;
  }

  /** The edge's outer end is v, which must be loaded. */
  public setCut(u: i32, v: i32, isCut: bool): void {
    const list = listAt(this.cuts, v);
    if (isCut) {
      list.push(u);
      return;
    }
    let at = 0;
    while (list.items[at] != u) at++;
    list.items[at] = list.items[list.length - 1];
    list.length--;
    this.disturb(v);
  }

  private disturb(v: i32): void {
    const around = this.graph.neighboursOf(v);
    this.host.count(this.graph.degree(v), 1);
    this.clearAt[v] = Infinity;
    for (let i = this.graph.innerDegree[v]; i < this.graph.degree(v); i++) this.clearAt[around[i]] = Infinity;
  }

  /** Fills `candidates` with the inner neighbours that are left, and returns their weight. */
  private gather(anchor: i32): f64 {
    const members = this.graph.neighboursOf(anchor);
    const size = this.graph.innerDegree[anchor];
    let sum: f64 = 0;
    this.host.count(size + 10, 3);
    this.candidates.zero(this.words);
    for (let i = 0; i < size; i++) {
      const weight = this.weight[members[i]];
      this.byWeight.weight[i] = weight;
      if (weight > 0) insert(this.candidates, i);
      sum += weight;
    }
    return sum;
  }

  /** The anchor's matrix without the edges that are cut. Those of the anchor itself leave the `candidates`. */
  private mask(anchor: i32, matrix: Bits): Bits {
    const members = this.graph.neighboursOf(anchor);
    const size = this.graph.innerDegree[anchor];
    const words = wordsFor(size);
    const place = this.place;
    this.host.count(size * (words + 3), 1);
    this.masked.copy(matrix, size * words);
    for (let i = 0; i < size; i++) place[members[i]] = i + 1;
    for (let i = 0; i <= size; i++) {
      const list = listAt(this.cuts, i < size ? members[i] : anchor);
      for (let at = 0; at < list.length; at++) {
        const j = place[list.items[at]] - 1;
        if (j < 0) continue;
        erase(i < size ? this.masked.from(i * words) : this.candidates, j);
        if (i < size) erase(this.masked.from(j * words), i);
      }
    }
    for (let i = 0; i < size; i++) place[members[i]] = 0;
    return this.masked;
  }

  private heaviestOf(set: Bits, words: i32): i32 {
    const weight = this.byWeight.weight;
    let best = -1;
    for (let w = 0; w < words; w++) {
      for (let bits = set[w]; bits != 0; bits &= bits - 1) {
        if (best < 0 || weight[lowest(bits, w)] > weight[best]) best = lowest(bits, w);
      }
    }
    return best;
  }

  private take(anchor: i32, i: i32, matrix: Bits, left: Bits): void {
    const words = wordsFor(this.graph.innerDegree[anchor]);
    this.found.addToClique(this.graph.neighboursOf(anchor)[i]);
    intersect<AnyWords>(this.leftInCommon, this.leftInCommon, left.from(i * words), words);
    intersect<AnyWords>(this.inCommon, this.inCommon, matrix.from(i * words), words);
  }

  /** Lists two cliques: the chosen one, grown in what is left, and then grown on in the whole graph. */
  private emit(anchor: i32, matrix: Bits, left: Bits, chosen: Span<i32>, size: i32): void {
    const words = wordsFor(this.graph.innerDegree[anchor]);
    this.host.count(this.graph.innerDegree[anchor] + 20, 20);
    fill(this.inCommon, this.graph.innerDegree[anchor], words);
    this.found.startClique();
    this.found.addToClique(anchor);
    for (let i = 0; i < size; i++) this.take(anchor, chosen[i], matrix, left);
    for (let i = this.heaviestOf(this.leftInCommon, words); i >= 0; i = this.heaviestOf(this.leftInCommon, words))
      this.take(anchor, i, matrix, left);
    this.found.emitClique();
    for (let i = this.heaviestOf(this.inCommon, words); i >= 0; i = this.heaviestOf(this.inCommon, words))
      this.take(anchor, i, matrix, left);
    this.found.extendOutwards();
    this.found.emitClique();
  }

  /** False if it has found no clique above the level. That proves nothing if the allowance is exhausted. */
  private search(anchor: i32, level: f64): bool {
    const room = level - this.weight[anchor];
    const ceiling = this.weighted ? 0 : this.neighbourhoods.ceiling[anchor];
    if (this.weight[anchor] == 0 || (ceiling > 0 && <f64>ceiling <= level) || this.gather(anchor) <= room) return false;
    this.allowance.spend(1);
    const words = wordsFor(this.graph.innerDegree[anchor]);
    const matrix = this.neighbourhoods.matrixOf(anchor, 0, false);
    const left = this.weighted ? matrix : this.mask(anchor, matrix);
    assign<AnyWords>(this.leftInCommon, this.candidates, words);
    let size = this.weighted ? 0 : <i32>level;
    if (this.weighted) size = this.byWeight.find(left, words, this.candidates, room);
    else if (size > 0 && !this.bySize.findClique(left, words, this.candidates, size)) size = -1;
    if (size >= 0)
      this.emit(anchor, matrix, left, this.weighted ? this.byWeight.chosen : this.bySize.imcq.chosen, size);
    return size >= 0;
  }

  /** Returns the first anchor that has a clique above the level, which `found` then lists, or else the first that it did not finish. */
  public scan(first: i32, stride: i32, end: i32, level: f64, nodeLimit: i32): i32 {
    this.found.clear();
    this.allowance.startCall();
    this.unsettled = 0;
    let anchor = first;
    for (; anchor < end && !this.allowance.pausing; anchor += stride) {
      if (this.clearAt[anchor] <= level) continue;
      // One dive must fit, however large the cliques.
      this.allowance.allow(nodeLimit > 0 ? nodeLimit + this.graph.innerDegree[anchor] : 0);
      if (this.search(anchor, level) || this.allowance.stopped) break;
      if (this.allowance.exhausted()) this.unsettled++;
      else this.clearAt[anchor] = level;
    }
    this.host.count((anchor - first) / stride, 2);
    return anchor;
  }
}
