// Every policy of a small problem, with what it costs and what it leaves. Nothing here may import from the product.

import { maximalCliques, type PlainGraph, type Prices } from "./brute-force.js";

/** A policy is a set of variables, as the bits of a number. */
export class Game {
  readonly policies: number[];

  /** `names` are the variables as results give them, and a protected one costs Infinity. */
  constructor(
    readonly names: readonly unknown[],
    readonly costs: readonly number[],
    readonly leftBy: (policy: number) => number,
  ) {
    this.policies = Array.from({ length: 2 ** names.length }, (_, policy) => policy);
  }

  membersOf(policy: number): number[] {
    return [...this.names.keys()].filter((v) => policy & (1 << v));
  }

  policyOf(names: readonly unknown[]): number {
    const known = this.names.map((name) => JSON.stringify(name));
    return names.reduce<number>((policy, name) => policy | (1 << known.indexOf(JSON.stringify(name))), 0);
  }

  costOf(policy: number): number {
    return this.membersOf(policy).reduce((sum, v) => sum + this.costs[v], 0);
  }

  /** All the policies within the budget that leave the least. */
  optimal(budget: number): { level: number; policies: number[] } {
    const affordable = this.policies.filter((policy) => this.costOf(policy) <= budget);
    const levels = affordable.map(this.leftBy);
    const level = levels.reduce((a, b) => Math.min(a, b));
    return { level, policies: affordable.filter((_, i) => levels[i] === level) };
  }

  leastCost(level: number): number {
    return this.policies.reduce(
      (least, p) => (this.leftBy(p) <= level ? Math.min(least, this.costOf(p)) : least),
      Infinity,
    );
  }
}

function pricesOf(count: number, { costs, protect = [] }: Prices): number[] {
  return Array.from({ length: count }, (_, v) => ([...protect].includes(v) ? Infinity : (costs?.[v] ?? 1)));
}

export function vertexGame(graph: PlainGraph, prices: Prices = {}, weights: readonly number[] = []): Game {
  const cliques = maximalCliques(graph);
  const names = Array.from({ length: graph.vertices }, (_, v) => String(v));
  const leftOf = (clique: number[], policy: number) =>
    clique.reduce((sum, v) => (policy & (1 << v) ? sum : sum + (weights[v] ?? 1)), 0);
  return new Game(names, pricesOf(graph.vertices, prices), (policy) =>
    Math.max(0, ...cliques.map((each) => leftOf(each, policy))),
  );
}

/** `prices` go by the places of the edges, which must have their lower end first. */
export function edgeGame(vertices: number, edges: readonly (readonly number[])[], prices: Prices = {}): Game {
  const cliques: { size: number; edges: number }[] = [];
  for (let set = 1; set < 2 ** vertices; set++) {
    const size = set.toString(2).replaceAll("0", "").length;
    const inside = [...edges.keys()].filter((at) => edges[at].every((v) => set & (1 << v)));
    if (2 * inside.length === size * (size - 1))
      cliques.push({ size, edges: inside.reduce((bits, at) => bits | (1 << at), 0) });
  }
  cliques.sort((a, b) => b.size - a.size);
  const names = edges.map((ends) => ends.map(String));
  return new Game(
    names,
    pricesOf(edges.length, prices),
    (policy) => cliques.find((each) => !(each.edges & policy))?.size ?? 0,
  );
}
