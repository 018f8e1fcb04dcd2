import { Found } from "./found";
import { Graph } from "./graph";
import { Span, span } from "./memory";
import { Presence } from "./variables";

/** Quick cliques of present vertices, one from each anchor, with no bit matrix. */
@unmanaged
export class Greedy {
  private readonly graph: Graph = this.found.graph;
  private readonly candidates: Span<i32> = span<i32>(this.graph.degeneracy + 1);
  private readonly stamp: Span<i32> = span<i32>(this.graph.vertices);
  private clock: i32 = 0;

  public constructor(private readonly found: Found) {}

  /** Keeps the first `size` candidates that are inner neighbours of v, and returns their number. */
  private narrow(v: i32, size: i32): i32 {
    const inner = this.graph.neighboursOf(v);
    this.found.host.count(this.graph.innerDegree[v] + size + 10, 1);
    const stamps = this.stamp;
    const list = this.candidates;
    const now = ++this.clock;
    for (let i = this.graph.innerDegree[v] - 1; i >= 0; i--) stamps[inner[i]] = now;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const u = list[i];
      list[kept] = u;
      kept += <i32>(stamps[u] == now);
    }
    return kept;
  }

  /** Walks inwards from the anchor, and gives up once the clique cannot pass `level`. */
  private walk(presence: Presence, anchor: i32, level: i32): bool {
    if (this.graph.innerDegree[anchor] < level || presence[anchor] == 0) return false;
    const inner = this.graph.neighboursOf(anchor);
    const list = this.candidates;
    this.found.host.count(this.graph.innerDegree[anchor] + 10, 1.5);
    let size = 0;
    for (let i = 0, count = this.graph.innerDegree[anchor]; i < count; i++) {
      const u = inner[i];
      list[size] = u;
      size += <i32>(presence[u] != 0);
    }
    this.found.startClique();
    this.found.addToClique(anchor);
    while (size > 0 && this.found.cliqueSize + size > level) {
      const v = this.candidates[--size];
      this.found.addToClique(v);
      size = this.narrow(v, size);
    }
    if (size > 0 || this.found.cliqueSize <= level) return false;
    // Without this a large clique would be found one vertex at a time, or only in part.
    this.found.extendOutwards(presence);
    return true;
  }

  /** Finds ever larger cliques above `level` from the anchors below `end`, up to `enough`, and returns the level reached. */
  public largest(presence: Presence, level: i32, end: i32, enough: i32): i32 {
    this.found.clear();
    this.found.host.count(end, 2);
    let reached = level;
    for (let anchor = 0; anchor < end && reached < enough; anchor++) {
      if (!this.walk(presence, anchor, reached)) continue;
      this.found.emitClique();
      reached = this.found.cliqueSize;
    }
    return reached;
  }

  /** Finds vertex-disjoint cliques above `level` from the anchors between `first` and `end`, and removes their vertices. */
  public disjoint(presence: Presence, level: i32, first: i32, end: i32): void {
    this.found.clear();
    this.found.host.count(max(0, end - first), 2);
    for (let anchor = first; anchor < end; anchor++) {
      if (!this.walk(presence, anchor, level)) continue;
      this.found.emitClique();
      for (let i = 0; i < this.found.cliqueSize; i++) presence[this.found.clique[i]] = 0;
    }
  }
}
