import { Graph } from "./graph";
import { Host } from "./host";
import { List, Span, span } from "./memory";
import { Variables } from "./variables";

export enum Rule {
  Degree,
  /** The degree among the vertices that are left. */
  UpdatedDegree,
  Coreness,
  /** The last classes are the smallest, and each one removed whole lowers the colour bound. */
  Colour,
}

/** Greedy policies: each rule scores the first `size` vertices, and the budget goes to the best scores for their cost. */
@unmanaged
export class Battery {
  public readonly policy: List = new List();
  private readonly scores: Span<i32> = span<i32>(this.graph.vertices);
  /** The buckets of vertices by score, as linked lists that end with −1. */
  private readonly firstIn: Span<i32> = span<i32>(this.graph.vertices + 1);
  private readonly after: Span<i32> = span<i32>(this.graph.vertices);
  private readonly takenFor: Span<i32> = span<i32>(this.graph.degeneracy + 2);
  private cheapest: f64 = 0;

  public constructor(
    private readonly host: Host,
    private readonly graph: Graph,
    private readonly variables: Variables,
  ) {}

  private leastFreeColour(v: i32): i32 {
    const inner = this.graph.neighboursOf(v);
    const colours = this.scores;
    const taken = this.takenFor;
    for (let i = this.graph.innerDegree[v] - 1; i >= 0; i--) taken[colours[inner[i]]] = v + 1;
    let colour = 0;
    while (taken[colour] == v + 1) colour++;
    return colour;
  }

  private score(rule: Rule, size: i32): void {
    if (rule == Rule.Colour) {
      this.takenFor.zero(this.graph.degeneracy + 2);
      for (let v = 0; v < size; v++) this.scores[v] = this.leastFreeColour(v);
    } else if (rule == Rule.Coreness) {
      for (let v = size - 1; v >= 0; v--)
        this.scores[v] = max(this.graph.innerDegree[v], v + 1 < size ? this.scores[v + 1] : 0);
    } else {
      for (let v = 0; v < size; v++) this.scores[v] = min(this.graph.wholeDegree(v), this.graph.vertices);
    }
  }

  private bucketOf(v: i32): i32 {
    return <i32>((<f64>this.scores[v] * this.cheapest) / this.variables.cost[v]);
  }

  private file(v: i32): void {
    const bucket = this.bucketOf(v);
    this.after[v] = this.firstIn[bucket];
    this.firstIn[bucket] = v;
  }

  private lowerNeighbours(v: i32, size: i32): void {
    const around = this.graph.neighboursOf(v);
    for (let i = 0; i < this.graph.degree(v) && around[i] < size; i++) this.scores[around[i]]--;
  }

  /** Leaves the rule's policy in `policy`. The first `size` vertices must be a core, and loaded. */
  public spend(rule: Rule, size: i32, budget: f64): void {
    this.host.count(size, 30);
    this.host.count(this.graph.offsets[size], rule == Rule.Colour ? 1 : 0);
    this.score(rule, size);
    this.cheapest = Infinity;
    let top = 0;
    for (let v = 0; v < size; v++) {
      this.cheapest = min(this.cheapest, this.variables.cost[v]);
      top = max(top, this.scores[v]);
    }
    for (let bucket = 0; bucket <= top; bucket++) this.firstIn[bucket] = -1;
    for (let v = size - 1; v >= 0; v--) if (this.variables.cost[v] <= budget) this.file(v);

    this.policy.length = 0;
    for (let left = budget; top >= 0 && left >= this.cheapest; ) {
      const v = this.firstIn[top];
      if (v < 0) {
        top--;
        continue;
      }
      this.firstIn[top] = this.after[v];
      if (this.bucketOf(v) < top) this.file(v);
      else if (this.variables.cost[v] <= left) {
        left -= this.variables.cost[v];
        this.policy.push(v);
        if (rule == Rule.UpdatedDegree) this.lowerNeighbours(v, size);
      }
    }
  }
}
