import { type Decisions, FREE, REMOVED } from "./decisions.js";
import { ExactSum } from "./exact-sum.js";

/** Cliques with positive whole multipliers. Clique i is `members[i]` from `starts[i]` up to `ends[i]`. */
export interface WeightedCliques {
  readonly members: Uint32Array[];
  readonly starts: number[];
  readonly ends: number[];
  readonly multipliers: number[];
  /** The last few are halves, and have these demands. */
  readonly demands: number[];
}

/** A component's numerator at level t is `base` − t · `multiplierSum`. */
interface Component {
  readonly base: ExactSum;
  multiplierSum: number;
}

/**
 * Splits a bound into components: cliques that share a free vertex lie in the same one. Each bounds the cost
 * of its own free vertices, which is a whole number, so each may be rounded up by itself.
 */
export class Components {
  /** A union-find forest over the free vertices that have a load. */
  private readonly parent: Int32Array;
  private components: Component[] = [];
  private denominator = 1n;

  constructor(private readonly decisions: Decisions) {
    this.parent = new Int32Array(decisions.costs.length);
  }

  /** `loaded` lists the vertices of the cliques, and `load` has their exact loads. */
  split(cliques: WeightedCliques, denominator: number, loaded: readonly number[], load: Float64Array): void {
    const { state, costs } = this.decisions;
    for (const v of loaded) this.parent[v] = v;
    const anchors = cliques.members.map((members, i) => this.join(members, cliques.starts[i], cliques.ends[i]));
    const components = new Map<number, Component>();
    const firstHalf = anchors.length - cliques.demands.length;
    for (let i = 0; i < anchors.length; i++) {
      const key = anchors[i] < 0 ? ~i : this.of(anchors[i]);
      const component = components.get(key) ?? { base: new ExactSum(), multiplierSum: 0 };
      const members = cliques.members[i];
      let left = 0;
      for (let at = cliques.starts[i]; at < cliques.ends[i]; at++) if (state[members[at]] !== REMOVED) left++;
      if (i < firstHalf) component.multiplierSum += cliques.multipliers[i];
      else left -= members.length - cliques.demands[i - firstHalf];
      component.base.addProduct(cliques.multipliers[i], left);
      components.set(key, component);
    }
    for (const v of loaded) {
      if (state[v] !== FREE || load[v] <= denominator * costs[v]) continue;
      const { base } = components.get(this.of(v)) as Component;
      base.addProduct(denominator, costs[v]);
      base.addProduct(-1, load[v]);
    }
    this.components = [...components.values()];
    this.denominator = BigInt(denominator);
  }

  /** The same number for all the free vertices of a component. Ask only about vertices that have a load. */
  of(vertex: number): number {
    const { parent } = this;
    let v = vertex;
    for (; parent[v] !== v; v = parent[v]) parent[v] = parent[parent[v]];
    return v;
  }

  /** The least cost of the free vertices. */
  cost(level: number): bigint {
    const { denominator } = this;
    let total = 0n;
    for (const { base, multiplierSum } of this.components) {
      const numerator = base.value - BigInt(level) * BigInt(multiplierSum);
      total += numerator / denominator + (numerator % denominator > 0n ? 1n : 0n);
    }
    return total;
  }

  /** Puts a clique's free vertices in one component, and returns one of them, or −1. */
  private join(members: Uint32Array, start: number, end: number): number {
    const { state } = this.decisions;
    let anchor = -1;
    for (let at = start; at < end; at++) {
      if (state[members[at]] !== FREE) continue;
      const root = this.of(members[at]);
      if (anchor < 0) anchor = root;
      else this.parent[root] = anchor;
    }
    return anchor;
  }
}
