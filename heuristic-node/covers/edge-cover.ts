import { edgeBetween, endsOf } from "../../core/graph/ordered.js";
import { placeIn } from "../../core/graph/vertex-lists.js";
import { CliqueCover, type Demand } from "./clique-cover.js";
import { CutGraph } from "./cut-graph.js";

/** Edges to cut, and what that is worth. */
interface Step {
  readonly edges: number[];
  readonly worth: number;
}

/**
 * Edges go so that each clique falls into few enough groups, with every edge inside a group cut. A step dissolves one of the
 * smallest groups into the others, which in a lone clique leads to Turán's graph.
 */
export class EdgeCover extends CliqueCover {
  private readonly cuts = new CutGraph(this.problem.graph);
  /** The last one, and whether its edge touches no other that is cut. */
  private change = { isRemoved: false, isLone: false };
  private readonly bestRate = 1 + this.workspace.parameters.localSearch.guidance;
  private readonly shared = new Float64Array(this.problem.graph.vertices);

  protected cliquesWith(edge: number): number[] {
    const [a = [], b = []] = endsOf(this.problem.graph, edge).map((v) => this.holding[v]);
    const both: number[] = [];
    for (let i = 0, j = 0; i < a.length && j < b.length; ) {
      if (a[i] === b[j]) both.push(a[i]);
      if (a[i] <= b[j]) i++;
      else j++;
    }
    this.workspace.meter.count(3 * (a.length + b.length));
    return both;
  }

  protected note(edge: number, isRemoved: boolean): void {
    this.change = { isRemoved, isLone: this.cuts.set(edge, isRemoved) };
  }

  /** Most changes need no new grouping. A clique with room to spare keeps its old one, and its excess is then only a bound. */
  protected assess(demand: Demand, changed?: number): void {
    if (changed !== undefined) {
      const { isRemoved, isLone } = this.change;
      const at = isRemoved ? -1 : demand.support.indexOf(changed);
      if (isRemoved ? isLone : at >= 0) demand.excess += isRemoved ? -1 : 1;
      if (isRemoved && isLone) demand.support.push(changed);
      if (at >= 0) demand.support.splice(at, 1);
      demand.isExact &&= isLone || (!isRemoved && at < 0);
      if (demand.isExact || demand.excess < 0) return;
    }
    const { groups, edges } = this.cuts.groupsIn(demand.clique);
    demand.excess = groups.reduce((left, { length }) => left - length + 1, demand.clique.length - this.level);
    demand.support = edges;
    demand.isExact = true;
    this.workspace.meter.count(300 + 100 * edges.length);
  }

  protected credit({ clique, excess, support }: Demand, times: number): void {
    if (excess >= 0) for (const edge of support) this.loss[edge] += times;
    if (excess <= 0) return;
    for (let i = 0; i < clique.length; i++) this.gain[clique[i]] += times;
    // A vertex that is in a group has nothing more to give.
    for (const edge of support) for (const end of this.cuts.endsOf(edge)) this.gain[end] -= times;
  }

  protected stepFor({ clique }: Demand, avoid: number): number[] {
    const { groups: larger } = this.cuts.groupsIn(clique);
    const grouped = new Set(larger.flat());
    const lone = [...clique].filter((v) => !grouped.has(v)).map((v) => ({ v, score: this.gain[v] + this.random() }));
    const groups = [
      ...lone.sort((a, b) => b.score - a.score).map(({ v }) => [v]),
      ...larger.sort((a, b) => a.length - b.length),
    ];
    let best: Step | undefined;
    for (const [tried, source] of groups.entries()) {
      if (best && (tried >= this.workspace.parameters.parts.triedVertices || source.length > groups[0].length)) break;
      const step = this.dissolve(source, groups, avoid);
      if (step && step.worth > (best?.worth ?? -1)) best = step;
    }
    if (best?.edges.length) return best.edges;
    // Protected edges rule out every group, but other policies exist.
    const { variables } = this.problem.rowOf(clique, this.level);
    const free = variables.filter((edge) => !this.removed.has(edge) && this.problem.costs[edge] < Infinity);
    return free.length > 0 ? [free[Math.floor(this.random() * free.length)]] : [];
  }

  /** Sends each member of a group to another group. Undefined if protected edges forbid that. */
  private dissolve(source: readonly number[], groups: readonly number[][], avoid: number): Step | undefined {
    const targets = groups.filter((group) => group !== source).map((group) => [...group]);
    const edges: number[] = [];
    let price = 0;
    for (const v of source) {
      this.weighNeighbours(v, 1);
      let [chosen, best] = [[] as number[], undefined as Step | undefined];
      for (const target of targets) {
        const helped =
          target.reduce((least, u) => Math.min(least, this.shared[u]), Infinity) + 0.5 + 0.01 * this.random();
        // Nothing costs less than 1, so most groups need not be priced.
        if (best && helped * this.bestRate <= best.worth) continue;
        const step = this.join(v, target, helped, avoid);
        if (step.worth > (best?.worth ?? 0)) [chosen, best] = [target, step];
      }
      this.weighNeighbours(v, -1);
      if (!best) return undefined;
      chosen.push(v);
      edges.push(...best.edges);
      price += 1 / best.worth;
    }
    this.workspace.meter.count(200 * source.length * groups.length);
    return { edges, worth: 1 / price };
  }

  private join(v: number, group: readonly number[], helped: number, avoid: number): Step {
    const edges = group.map((u) => edgeBetween(this.problem.graph, u, v)).filter((edge) => !this.removed.has(edge));
    const price = edges.reduce((sum, edge) => sum + (edge === avoid ? 1e3 : 1) / this.rateOf(edge), 0);
    return { edges, worth: helped / price };
  }

  /** Adds to `shared`, for each vertex, the importance of the violated cliques in which it and v are in no group, or takes that off again. */
  private weighNeighbours(v: number, sign: number): void {
    const { shared, violated } = this;
    const stride = Math.ceil(violated.length / this.workspace.parameters.parts.weighedCliques);
    for (let at = 0; at < violated.length; at += stride) {
      const { clique, importance, support } = violated[at];
      if (placeIn(clique, v) < 0) continue;
      const grouped = new Set<number>();
      for (const edge of support) for (const end of this.cuts.endsOf(edge)) grouped.add(end);
      if (grouped.has(v)) continue;
      for (let i = 0; i < clique.length; i++) if (!grouped.has(clique[i])) shared[clique[i]] += sign * importance;
    }
  }
}
