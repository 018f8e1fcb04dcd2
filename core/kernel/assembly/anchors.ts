import { Allowance } from "./allowance";
import { AnyWords, Bits, fill, insert, intersect, lowest, wordsFor } from "./bits";
import { Found } from "./found";
import { Graph } from "./graph";
import { Host } from "./host";
import { List, Span, span, unset } from "./memory";
import { Neighbourhoods } from "./neighbourhood";
import { Parts } from "./parts";
import { peel, Subproblem } from "./subproblem";
import { ABSENT, Presence } from "./variables";
import { WeightedSearch } from "./weighted";

export enum Outcome {
  Clear,
  Found,
  Unknown,
  /** Clear, apart from the parts that were handed over. */
  Split,
}

/**
 * Searches one anchor at a time. A clique's anchor is its last vertex, and the rest lies among the anchor's inner neighbours.
 * Successive policies differ little, so it remembers: an anchor that was clear stays clear, at that level and above,
 * until one of its inner neighbours comes back.
 */
@unmanaged
export class Anchors {
  readonly host: Host = this.found.host;
  readonly graph: Graph = this.found.graph;
  readonly allowance: Allowance = new Allowance();
  readonly neighbourhoods: Neighbourhoods = new Neighbourhoods(this.host, this.graph);
  private readonly subproblem: Subproblem = new Subproblem(
    this.host,
    this.allowance,
    this.neighbourhoods,
    this.graph.degeneracy,
  );
  readonly weighted: WeightedSearch = new WeightedSearch(this.host, this.allowance, this.graph.degeneracy);
  readonly parts: Parts = new Parts(this.subproblem);
  readonly candidates: Bits = span<u64>(wordsFor(this.graph.degeneracy));
  private readonly common: Bits = span<u64>(wordsFor(this.graph.degeneracy));
  /** The places, among the anchor's inner neighbours, of the vertices that every clique of this search holds. */
  private readonly prefix: List = new List();

  /** The arguments of `begin`. */
  presence: Presence = unset<f32>();
  private maximal: bool = true;
  private oneLevel: bool = false;

  private epoch: i32 = 0;
  private readonly wasRemoved: Span<u8> = span<u8>(this.graph.vertices);
  private readonly returnedAt: Span<i32> = span<i32>(this.graph.vertices);
  private readonly clearAt: Span<i32> = span<i32>(this.graph.vertices);
  private readonly clearLevel: Span<i32> = span<i32>(this.graph.vertices);
  /** Set for an anchor that is clear at its `clearLevel`, until an inner neighbour comes back. It spares a look at them all. */
  private readonly undisturbed: Span<u8> = span<u8>(this.graph.vertices);

  public constructor(readonly found: Found) {}

  private noteReturn(v: i32): void {
    const around = this.graph.neighboursOf(v);
    const flags = this.undisturbed;
    this.returnedAt[v] = this.epoch;
    this.host.count(this.graph.degree(v), 1);
    for (let i = this.graph.degree(v) - 1, first = this.graph.innerDegree[v]; i >= first; i--) flags[around[i]] = 0;
  }

  /**
   * Every call from outside begins here. With `maximal`, cliques are extended in the whole graph. With `oneLevel`, no
   * lower level is likely to be searched later.
   */
  begin(presence: Presence, maximal: bool, oneLevel: bool): void {
    const before = this.wasRemoved;
    this.presence = presence;
    this.maximal = maximal;
    this.oneLevel = oneLevel;
    this.found.clear();
    this.parts.list.length = 0;
    this.allowance.startCall();
    this.host.count(this.graph.loaded, 1.5);
    this.epoch++;
    for (let v = 0, end = this.graph.loaded; v < end; v++) {
      const removed = presence[v] <= ABSENT;
      if (before[v] && !removed) this.noteReturn(v);
      before[v] = <u8>removed;
    }
  }

  /** From now on the anchor counts as clear at every level from 1. */
  public passOver(anchor: i32): void {
    this.neighbourhoods.ceiling[anchor] = 1;
  }

  /** Removes a vertex between two searches. */
  removeVertex(v: i32): void {
    this.presence[v] = 0;
    this.wasRemoved[v] = 1;
  }

  returnVertex(v: i32): void {
    this.presence[v] = 1;
    this.wasRemoved[v] = 0;
    this.epoch++;
    this.noteReturn(v);
  }

  /** Fills `candidates`, unless it is plain that the anchor has no clique above `level`. */
  private gather(anchor: i32, level: i32): bool {
    const size = this.graph.innerDegree[anchor];
    if (
      size < level ||
      this.wasRemoved[anchor] ||
      (this.neighbourhoods.ceiling[anchor] != 0 && this.neighbourhoods.ceiling[anchor] <= level)
    )
      return false;
    if (this.undisturbed[anchor] && this.clearLevel[anchor] <= level) return false;
    const members = this.graph.neighboursOf(anchor);
    const removed = this.wasRemoved;
    const returns = this.returnedAt;
    this.host.count(size + 10, 2);
    let present = 0;
    let latest = 0;
    for (let w = 0; w << 6 < size; w++) {
      let bits: u64 = 0;
      for (let i = min(size, (w + 1) << 6) - 1; i >= w << 6; i--) {
        const v = members[i];
        const here = removed[v] ^ 1;
        bits = (bits << 1) | here;
        latest = max(latest, returns[v] * here);
      }
      this.candidates[w] = bits;
      present += <i32>popcnt(bits);
    }
    const stillClear = this.clearAt[anchor] != 0 && this.clearAt[anchor] >= latest && this.clearLevel[anchor] <= level;
    if (stillClear) this.undisturbed[anchor] = 1;
    else if (present < level) this.markClear(anchor, present + 1);
    return present >= level && !stillClear;
  }

  private markClear(anchor: i32, level: i32): Outcome {
    this.clearAt[anchor] = this.epoch;
    this.clearLevel[anchor] = level;
    this.undisturbed[anchor] = 1;
    return Outcome.Clear;
  }

  /** Builds the clique of the anchor and `size` chosen vertices, adding the most present vertices that fit. */
  complete(anchor: i32, matrix: Bits, chosen: Span<i32>, size: i32): Outcome {
    const members = this.graph.neighboursOf(anchor);
    const words = wordsFor(this.graph.innerDegree[anchor]);
    const presence = this.presence;
    const common = this.common;
    this.host.count(this.graph.innerDegree[anchor] + 20, 8);
    fill(common, this.graph.innerDegree[anchor], words);
    this.found.startClique();
    for (let i = 0; i < size; i++) {
      this.found.addToClique(members[chosen[i]]);
      intersect<AnyWords>(common, common, matrix.from(chosen[i] * words), words);
    }
    while (true) {
      let best = -1;
      for (let w = 0; w < words; w++) {
        for (let bits = common[w]; bits != 0; bits &= bits - 1) {
          const i = lowest(bits, w);
          if (best < 0 || presence[members[i]] > presence[members[best]]) best = i;
        }
      }
      if (best < 0 || (!this.maximal && this.wasRemoved[members[best]])) break;
      this.found.addToClique(members[best]);
      intersect<AnyWords>(common, common, matrix.from(best * words), words);
    }
    this.found.addToClique(anchor);
    if (this.maximal) this.found.extendOutwards();
    return Outcome.Found;
  }

  /** Looks among the `candidates` for a clique of more than `level` vertices that holds the anchor and the `prefix`. */
  private searchCandidates(anchor: i32, level: i32): Outcome {
    this.allowance.spend(1);
    const matrix = this.neighbourhoods.matrixOf(anchor, level, this.oneLevel);
    if (this.neighbourhoods.ceiling[anchor] <= level) return Outcome.Clear;
    const words = wordsFor(this.graph.innerDegree[anchor]);
    const need = level - this.prefix.length;
    for (let i = 0; i < this.prefix.length; i++) {
      intersect<AnyWords>(this.candidates, this.candidates, matrix.from(this.prefix.items[i] * words), words);
    }
    if (need == 0 || this.subproblem.findClique(matrix, words, this.candidates, need)) {
      this.subproblem.imcq.chosen.from(need).copy(this.prefix.items, this.prefix.length);
      return this.complete(anchor, matrix, this.subproblem.imcq.chosen, level);
    }
    if (!this.allowance.suspended) return this.allowance.exhausted() ? Outcome.Unknown : Outcome.Clear;
    this.parts.handOver(anchor, this.graph.neighboursOf(anchor), this.prefix, need);
    return Outcome.Split;
  }

  /** Looks for a clique of more than `level` present vertices. The last two are as in `allow`. */
  search(anchor: i32, level: i32, nodeLimit: i32, splitFrom: i32 = 0): Outcome {
    if (!this.gather(anchor, level)) return Outcome.Clear;
    this.allowance.allow(nodeLimit, splitFrom);
    this.prefix.length = 0;
    const outcome = this.searchCandidates(anchor, level);
    return outcome == Outcome.Clear ? this.markClear(anchor, level) : outcome;
  }

  /**
   * The same for one anchor of a part. `places` are those of the part's `fixed` < `level` vertices after the anchor, and
   * then of the others. The clique holds the fixed ones and the one at `last`, and otherwise lies between them.
   */
  searchPart(anchor: i32, places: Span<i32>, fixed: i32, last: i32, level: i32, splitFrom: i32): Outcome {
    if (this.graph.innerDegree[anchor] < level) return Outcome.Clear;
    this.allowance.allow(0, splitFrom);
    this.prefix.length = 0;
    for (let i = 0; i < fixed; i++) this.prefix.push(places[i]);
    this.prefix.push(places[last]);
    this.candidates.zero(wordsFor(this.graph.innerDegree[anchor]));
    for (let i = fixed; i < last; i++) insert(this.candidates, places[i]);
    return this.searchCandidates(anchor, level);
  }

  /** Looks for a clique of more than `level` ≥ 1 present vertices that holds `v`, an inner neighbour of the anchor. */
  searchThrough(anchor: i32, v: i32, level: i32): Outcome {
    if (!this.gather(anchor, level)) return Outcome.Clear;
    this.allowance.allow(0);
    let place = 0;
    while (this.graph.neighboursOf(anchor)[place] != v) place++;
    this.prefix.length = 0;
    this.prefix.push(place);
    return this.searchCandidates(anchor, level);
  }

  /** As `gather`, and fills the weighted search's `weight`. False too if the inner neighbours' presence sums to `floor` at most. */
  gatherWeighted(anchor: i32, level: i32, floor: f32): bool {
    if (!this.gather(anchor, level)) return false;
    const members = this.graph.neighboursOf(anchor);
    const presence = this.presence;
    const weight = this.weighted.weight;
    let sum: f32 = 0;
    for (let i = 0, size = this.graph.innerDegree[anchor]; i < size; i++) {
      weight[i] = presence[members[i]];
      sum += weight[i];
    }
    return sum > floor;
  }

  /** Looks for a clique whose presence sums to more than `level` + `margin`. */
  searchWeighted(anchor: i32, level: i32, margin: f32, nodeLimit: i32): Outcome {
    const words = wordsFor(this.graph.innerDegree[anchor]);
    const floor = <f32>level + margin - this.presence[anchor];
    if (!this.gatherWeighted(anchor, level, floor)) return Outcome.Clear;
    // One dive must fit, however large the level.
    this.allowance.allow(nodeLimit > 0 ? nodeLimit + 2 * level : 0);
    this.allowance.spend(1);
    const matrix = this.neighbourhoods.matrixOf(anchor, level, this.oneLevel);
    if (this.neighbourhoods.ceiling[anchor] <= level) return Outcome.Clear;
    if (level > 0 && !peel(matrix, words, this.candidates, level)) return this.markClear(anchor, level);
    const size = this.weighted.findHeavyClique(matrix, words, this.candidates, floor);
    if (size >= 0) return this.complete(anchor, matrix, this.weighted.chosen, size);
    return this.allowance.exhausted() ? Outcome.Unknown : Outcome.Clear;
  }
}
