import { endsOf, type OrderedGraph } from "../../core/graph/ordered.js";

/** Groups of two or more vertices with every edge among them cut, and those edges. */
export interface Grouping {
  readonly groups: number[][];
  readonly edges: number[];
}

/** The edges that a policy cuts. What is left of a clique has at most one vertex of each group whose edges are all cut. */
export class CutGraph {
  /** For each vertex that has any, the cut edge to each neighbour. */
  private readonly cutsAt = new Map<number, Map<number, number>>();
  private readonly isTouched: Uint8Array;
  /** For the vertices of the clique in hand: 1 + their cut edges within it, until they join a group. */
  private readonly degree: Int32Array;

  constructor(private readonly graph: OrderedGraph) {
    this.isTouched = new Uint8Array(graph.vertices);
    this.degree = new Int32Array(graph.vertices);
  }

  set(edge: number, isCut: boolean): void {
    const ends = endsOf(this.graph, edge);
    for (const [u, v] of [ends, ends.toReversed()]) {
      const cuts = this.cutsAt.get(u) ?? new Map<number, number>();
      if (isCut) cuts.set(v, edge);
      else cuts.delete(v);
      this.cutsAt.set(u, cuts);
      this.isTouched[u] = Number(cuts.size > 0);
    }
  }

  /** Greedily, from the vertices with the fewest cut edges. That is exact for the matchings and disjoint groups that good policies have. */
  groupsIn(clique: Uint32Array): Grouping {
    const { degree, isTouched } = this;
    const touched: number[] = [];
    for (let i = 0; i < clique.length; i++) if (isTouched[clique[i]]) touched.push(clique[i]);
    for (const v of touched) degree[v] = 1;
    for (const v of touched) for (const u of this.cutsOf(v).keys()) if (degree[u] > 0) degree[v]++;
    const fewerCuts = (u: number, v: number): number => degree[u] - degree[v];
    const grouping: Grouping = { groups: [], edges: [] };
    for (const v of touched.filter((u) => degree[u] > 1).sort(fewerCuts)) {
      if (degree[v] === 0) continue;
      const group = [v];
      for (const u of [...this.cutsOf(v).keys()].filter((other) => degree[other] > 0).sort(fewerCuts)) {
        const cuts = this.cutsOf(u);
        if (!group.every((member) => cuts.has(member))) continue;
        for (const member of group) grouping.edges.push(cuts.get(member) as number);
        group.push(u);
      }
      for (const member of group) degree[member] = 0;
      if (group.length > 1) grouping.groups.push(group);
    }
    for (const v of touched) degree[v] = 0;
    return grouping;
  }

  private cutsOf(v: number): Map<number, number> {
    return this.cutsAt.get(v) as Map<number, number>;
  }
}
