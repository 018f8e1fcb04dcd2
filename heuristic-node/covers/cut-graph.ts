import { endsOf, type OrderedGraph } from "../../core/graph/ordered.js";

/** Groups of two or more vertices with every edge among them cut, and those edges. */
export interface Grouping {
  readonly groups: number[][];
  readonly edges: number[];
}

/** The edges that a policy cuts. What is left of a clique has at most one vertex of each group whose edges are all cut. */
export class CutGraph {
  /** For each vertex, the other ends of its cut edges, and beside them those edges. */
  private readonly others: number[][] = [];
  private readonly edges: number[][] = [];
  private readonly ends = new Map<number, readonly number[]>();
  private readonly cuts: Int32Array;
  /** For the vertices of the clique in hand: 1 + their cut edges within it, until they join a group. */
  private readonly degree: Int32Array;

  constructor(private readonly graph: OrderedGraph) {
    this.cuts = new Int32Array(graph.vertices);
    this.degree = new Int32Array(graph.vertices);
  }

  /** Returns whether no other cut edge touches it. */
  set(edge: number, isCut: boolean): boolean {
    const { others, edges, cuts } = this;
    const ends = endsOf(this.graph, edge);
    if (isCut) this.ends.set(edge, ends);
    else this.ends.delete(edge);
    for (const [u, v] of [ends, ends.toReversed()]) {
      others[u] ??= [];
      edges[u] ??= [];
      const at = isCut ? cuts[u] : edges[u].indexOf(edge);
      others[u].splice(at, Number(!isCut), ...(isCut ? [v] : []));
      edges[u].splice(at, Number(!isCut), ...(isCut ? [edge] : []));
      cuts[u] = edges[u].length;
    }
    return ends.every((v) => cuts[v] === Number(isCut));
  }

  endsOf(edge: number): readonly number[] {
    return this.ends.get(edge) ?? [];
  }

  /** Greedily, from the vertices with the fewest cut edges. That is exact for the matchings and disjoint groups that good policies have. */
  groupsIn(clique: Uint32Array): Grouping {
    const { degree, cuts, others } = this;
    const touched: number[] = [];
    for (let i = 0; i < clique.length; i++) if (cuts[clique[i]] > 0) degree[touched[touched.push(clique[i]) - 1]] = 1;
    let most = 0;
    for (const v of touched) {
      for (const u of others[v]) if (degree[u] > 0) degree[v]++;
      most = Math.max(most, degree[v]);
    }
    const grouping: Grouping = { groups: [], edges: [] };
    for (let fewest = 2; fewest <= most; fewest++) {
      for (const v of touched) if (degree[v] === fewest) this.growGroup(v, grouping);
    }
    for (const v of touched) degree[v] = 0;
    return grouping;
  }

  private growGroup(v: number, grouping: Grouping): void {
    const { degree, others, edges } = this;
    const group = [v];
    degree[v] = 0;
    for (;;) {
      let next = -1;
      for (const u of others[v]) {
        if (degree[u] === 0 || (next >= 0 && degree[u] >= degree[next])) continue;
        if (group.length === 1 || group.every((member) => others[u].includes(member))) next = u;
      }
      if (next < 0) break;
      for (const member of group) grouping.edges.push(edges[next][others[next].indexOf(member)]);
      group.push(next);
      degree[next] = 0;
    }
    if (group.length > 1) grouping.groups.push(group);
  }
}
