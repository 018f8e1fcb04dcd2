import { Allowance } from "./allowance";
import { Anchors, Outcome } from "./anchors";
import { Cover } from "./cover";
import { Found } from "./found";
import { Graph } from "./graph";
import { shouldPause, shouldStop } from "./host";
import { List, Span } from "./memory";
import { Presence } from "./variables";

export enum Goal {
  /** One clique above the level from each anchor that has one. */
  Collect,
  /** The same at a fractional point. */
  Fractional,
  /** Ever larger cliques: each one found raises the level to its size. */
  Largest,
}

/** The exact search over many anchors. */
@unmanaged
export class Search {
  /** Anchors where the last sweep gave up at the node limit, or left a clique standing. */
  public unsettled: i32 = 0;
  /** The level at which the last sweep ended. */
  public level: i32 = 0;
  public readonly parts: List = this.anchors.parts.list;
  /** The vertices that the last `trim` gave back. */
  public readonly needless: List = new List();
  private readonly graph: Graph = this.anchors.graph;
  private readonly found: Found = this.anchors.found;
  private readonly allowance: Allowance = this.anchors.allowance;

  public constructor(private readonly anchors: Anchors) {}

  /**
   * Searches the anchors `first`, `first` + `stride`, … below `end`, and returns the first that it did not finish.
   * In a part, they are places in `part`: its anchor, the places of its `fixed` vertices, and those of the others.
   * The other arguments are as in `SweepRequest`.
   */
  public sweep(
    presence: Presence,
    goal: Goal,
    level: i32,
    first: i32,
    stride: i32,
    end: i32,
    part: Span<i32> | null,
    fixed: i32,
    nodeLimit: i32,
    splitFrom: i32,
    maxCliques: i32,
    margin: f32,
    maximal: bool,
    oneLevel: bool,
    cover: Cover | null,
    budget: f64,
  ): i32 {
    const anchors = this.anchors;
    const found = this.found;
    anchors.begin(presence, maximal, oneLevel);
    this.level = level;
    this.unsettled = 0;
    let at = first;
    for (; at < end && found.total < maxCliques && !this.allowance.pausing; at += stride) {
      let outcome: Outcome;
      do {
        if (part) outcome = anchors.searchPart(part[0], part.from(1), fixed, fixed + at, this.level, splitFrom);
        else if (goal == Goal.Fractional) outcome = anchors.searchWeighted(at, this.level, margin, nodeLimit);
        else outcome = anchors.search(at, this.level, nodeLimit, splitFrom);
      } while (outcome == Outcome.Found && this.takeClique(goal, cover, budget));
      if (this.allowance.stopped) break;
      if (outcome == Outcome.Found || outcome == Outcome.Unknown) this.unsettled++;
    }
    anchors.host.count((at - first) / stride, 6);
    return at;
  }

  /** Returns whether the clique is out of the way, so that its anchor can be searched again. */
  private takeClique(goal: Goal, cover: Cover | null, budget: f64): bool {
    this.found.emitClique();
    if (goal != Goal.Largest) return cover != null && this.breakClique(cover, budget);
    this.level = <i32>this.found.cliquePresence(this.anchors.presence);
    return true;
  }

  /** Brings the last clique down to the level with the vertices that lie in the most known cliques. */
  private breakClique(cover: Cover, budget: f64): bool {
    const presence = this.anchors.presence;
    const cost = cover.variables.cost;
    for (let excess = <i32>this.found.cliquePresence(presence) - this.level; excess > 0; excess--) {
      let best = -1;
      let bestWorth: f64 = 0;
      for (let i = 0; i < this.found.cliqueSize; i++) {
        const v = this.found.clique[i];
        if (presence[v] == 0 || cover.scores.total + cost[v] > budget) continue;
        const worth = (<f64>cover.rowsHolding(v) + Math.sqrt(this.graph.wholeDegree(v) + 1)) / cost[v];
        if (worth <= bestWorth) continue;
        best = v;
        bestWorth = worth;
      }
      if (best < 0) return false;
      this.anchors.removeVertex(best);
      cover.remove(best);
    }
    return true;
  }

  /** Returns a removed vertex to the graph, unless a clique above the level would hold it or the caller stops the search. */
  private giveBack(v: i32, level: i32): bool {
    this.anchors.returnVertex(v);
    let outcome = this.anchors.search(v, level, 0);
    for (let i = this.graph.innerDegree[v]; outcome == Outcome.Clear && i < this.graph.degree(v); i++) {
      outcome = this.anchors.searchThrough(this.graph.neighboursOf(v)[i], v, level);
    }
    if (outcome == Outcome.Clear && !this.allowance.stopped) return true;
    if (outcome == Outcome.Found) this.found.emitClique();
    this.anchors.removeVertex(v);
    return false;
  }

  /** Gives back each of `count` doubtful vertices in turn, if it can. Returns how many it has examined. */
  public trim(presence: Presence, level: i32, core: i32, doubtful: Span<i32>, count: i32): i32 {
    this.anchors.begin(presence, true, false);
    this.needless.length = 0;
    for (let i = 0; i < count; i++) {
      const v = doubtful[i];
      if (v >= core) presence[v] = 1;
      if (v >= core || this.giveBack(v, level)) this.needless.push(v);
      else if (this.allowance.stopped || shouldStop()) return i;
      if (shouldPause()) return i + 1;
    }
    return count;
  }
}
