import { Graph } from "./graph";
import { Host } from "./host";
import { List, Span, span } from "./memory";
import { Presence } from "./variables";

/** The cliques that a search has found, and the one that it is building. */
@unmanaged
export class Found {
  /** Each clique as its size followed by its vertices, ascending. */
  public readonly list: List = new List();
  total: i32 = 0;
  readonly clique: Span<i32> = span<i32>(this.graph.degeneracy + 2);
  cliqueSize: i32 = 0;
  private readonly marked: Span<u8> = span<u8>(this.graph.vertices);
  private readonly outsiders: List = new List();

  public constructor(
    readonly host: Host,
    readonly graph: Graph,
  ) {}

  clear(): void {
    this.list.length = 0;
    this.total = 0;
  }

  startClique(): void {
    this.cliqueSize = 0;
  }

  addToClique(v: i32): void {
    const members = this.clique;
    let i = this.cliqueSize++;
    for (; i > 0 && members[i - 1] > v; i--) members[i] = members[i - 1];
    members[i] = v;
  }

  cliquePresence(presence: Presence): f32 {
    let sum: f32 = 0;
    for (let i = 0; i < this.cliqueSize; i++) sum += presence[this.clique[i]];
    return sum;
  }

  private joinsClique(v: i32): bool {
    const inner = this.graph.neighboursOf(v);
    const size = this.graph.innerDegree[v];
    this.host.count(size + 20, 1);
    const marks = this.marked;
    let members = 0;
    for (let i = 0; i < size; i++) members += marks[inner[i]];
    return members == this.cliqueSize;
  }

  /** The place of the first of v's neighbours that is `least` or more. */
  private firstFrom(v: i32, least: i32): i32 {
    const around = this.graph.neighboursOf(v);
    let low = 0;
    let range = this.graph.degree(v);
    for (; range > 1; range -= range >> 1) low += around[low + (range >> 1) - 1] < least ? range >> 1 : 0;
    return low + <i32>(range > 0 && around[low] < least);
  }

  /** Keeps those of the first `count` outsiders that are neighbours of v, unless its list is too long to be worth it. */
  private sift(v: i32, count: i32): i32 {
    const open = this.outsiders.items;
    const around = this.graph.neighboursOf(v);
    const marks = this.marked;
    const first = this.firstFrom(v, open[0]);
    const end = this.firstFrom(v, open[count - 1] + 1);
    if (end - first > this.host.tuning.neighboursPerTest * count) return count;
    this.host.count(end - first + count + 30, 1.5);
    for (let i = first; i < end; i++) marks[around[i]] = 1;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const u = open[i];
      open[kept] = u;
      kept += marks[u];
    }
    for (let i = first; i < end; i++) marks[around[i]] = 0;
    return kept;
  }

  /** Lists vertices above the clique's last one, among which are all that extend it, and returns their number. */
  private listOutsiders(): i32 {
    const last = this.clique[this.cliqueSize - 1];
    let count = this.graph.degree(last) - this.graph.innerDegree[last];
    this.outsiders.reserve(count);
    this.outsiders.items.copy(this.graph.neighboursOf(last).from(this.graph.innerDegree[last]), count);
    // The outer members have the shortest lists.
    for (let i = this.cliqueSize - 2; i >= 0 && count > 1; i--) count = this.sift(this.clique[i], count);
    return count;
  }

  /**
   * Makes the clique maximal, given that no vertex below its last one extends it.
   * A vertex that is not loaded lies in no clique above the level, so it is never missed.
   * With a point, only vertices that are present in it join.
   */
  extendOutwards(presence: Presence | null = null): void {
    const count = this.listOutsiders();
    for (let i = 0; i < this.cliqueSize; i++) this.marked[this.clique[i]] = 1;
    for (let i = 0; i < count; i++) {
      const v = this.outsiders.items[i];
      if (this.graph.innerDegree[v] < this.cliqueSize || (presence && presence[v] == 0) || !this.joinsClique(v))
        continue;
      this.clique[this.cliqueSize++] = v;
      this.marked[v] = 1;
    }
    for (let i = 0; i < this.cliqueSize; i++) this.marked[this.clique[i]] = 0;
  }

  emitClique(): void {
    this.list.push(this.cliqueSize);
    this.list.append(this.clique, this.cliqueSize);
    this.total++;
  }
}
