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

export function vertexGame(graph: PlainGraph, { costs, protect = [] }: Prices = {}): Game {
  const cliques = maximalCliques(graph);
  const vertices = Array.from({ length: graph.vertices }, (_, v) => v);
  const prices = vertices.map((v) => ([...protect].includes(v) ? Infinity : (costs?.[v] ?? 1)));
  const leftOf = (clique: number[], policy: number) => clique.filter((v) => !(policy & (1 << v))).length;
  return new Game(vertices.map(String), prices, (policy) =>
    Math.max(0, ...cliques.map((each) => leftOf(each, policy))),
  );
}
