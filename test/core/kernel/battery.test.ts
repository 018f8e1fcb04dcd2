import { expect, test } from "vitest";
import { degree, neighboursOf } from "../../../core/graph/adjacency.js";
import { coreSize } from "../../../core/graph/ordered.js";
import { forGraphs, range, smallGraphs } from "../../support/graphs.js";
import { bothEndsOf, costOf, kernelOf, ordered, randomCosts } from "./support.js";

test("each rule of the battery takes a vertex of the best score at every step", () => {
  forGraphs(smallGraphs(30), 200, (input, { below }) => {
    const graph = ordered(input);
    const both = bothEndsOf(graph);
    const floor = below(graph.degeneracy + 2);
    const core = range(coreSize(graph, floor));
    const budget = below(graph.vertices + 2);
    const colours: number[] = [];
    for (const v of core) colours.push(range(v + 1).find((c) => neighboursOf(both, v).every((u) => colours[u] !== c)));
    const rules = [
      (v) => degree(both, v),
      (v, taken) => neighboursOf(both, v).filter((u) => !taken.includes(u)).length,
      (v) => graph.coreSizes.findLastIndex((size) => v < size),
      (v) => colours[v],
    ];
    const policies = kernelOf(graph).battery.policies(budget, floor);
    for (const [rule, score] of rules.entries()) {
      expect(policies[rule]).toHaveLength(Math.min(budget, core.length));
      for (const [step, v] of policies[rule].entries()) {
        const taken = policies[rule].slice(0, step);
        const left = core.filter((u) => !taken.includes(u));
        expect(left).toContain(v);
        expect(score(v, taken)).toBe(Math.max(...left.map((u) => score(u, taken))));
      }
    }
  });
});

test("with costs, each policy of the battery fits the budget and leaves too little for one more vertex", () => {
  forGraphs(smallGraphs(30), 200, (input, { random, below }) => {
    const graph = ordered(input);
    const costs = randomCosts(graph, random);
    const kernel = kernelOf(graph, costs);
    for (const budget of [below(60), below(10)]) {
      for (const policy of kernel.battery.policies(budget, 0)) {
        const spare = budget - costOf(policy, costs);
        expect(spare).toBeGreaterThanOrEqual(0);
        expect(new Set(policy).size).toBe(policy.length);
        expect(range(graph.vertices).filter((v) => !policy.includes(v) && costs[v] <= spare)).toEqual([]);
      }
    }
  });
});
