import { expect, test } from "vitest";
import { isDense, quickLargest, tabuSearch, takeDisjoint } from "../../src/kernel/search.js";
import { cliqueNumber, isClique } from "../support/brute-force.js";
import { completeGraph, disjointUnion, forGraphs, randomGraph, range, smallGraphs } from "../support/graphs.js";
import { cliquesIn, countLeft, expectCuts, kernelOf, ordered, randomPoint, someVertices } from "./support.js";

test("tabu search gives maximal cliques that violate the point, at one level after another", () => {
  let cuts = 0;
  forGraphs(smallGraphs(150), 80, (input, { random, below }) => {
    const graph = ordered(input);
    const kernel = kernelOf(graph);
    const levels = range(4).map(() => below(graph.degeneracy + 1) >> below(4));
    for (const level of levels.filter((each) => isDense(graph, each))) {
      const { point, weigh } = randomPoint(graph, random);
      kernel.setPoint(point);
      const found = expectCuts(graph, tabuSearch(kernel, { level, steps: 300, maxCliques: 5, margin: 0.05 }));
      expect(found.length).toBeLessThanOrEqual(5);
      for (const cut of found) expect(weigh(cut)).toBeGreaterThan(level + 0.05);
      cuts += found.length;
    }
  });
  expect(cuts).toBeGreaterThan(0);
});

test("the quick search gives ever larger cliques, and the size of the last", () => {
  forGraphs(smallGraphs(90), 400, (input, { random, below }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, random() / 3, random);
    const level = below(4);
    const kernel = kernelOf(graph);
    kernel.setPolicy(policy);
    const { cliques, size } = quickLargest(kernel, level, 500);
    const sizes = [level, ...cliquesIn(cliques).map((clique) => countLeft(clique, policy))];
    expect(cliquesIn(cliques).filter((clique) => !isClique(graph, clique))).toEqual([]);
    expect(sizes).toEqual([...new Set(sizes)].sort((a, b) => a - b));
    expect(size).toBe(sizes.at(-1));
  });
});

test.for([1, 2, 3])("the quick search reaches the clique number of random graph %i", (seed) => {
  const graph = ordered(randomGraph(80, 0.6, seed));
  expect(quickLargest(kernelOf(graph), 0, 20_000).size).toBe(cliqueNumber(graph));
});

test("greedy disjoint cliques pass the level, avoid the policy and join it", () => {
  forGraphs(smallGraphs(40), 200, (input, { random, below }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, 0.2, random);
    const level = below(5);
    const kernel = kernelOf(graph);
    kernel.setPolicy(policy);
    const cliques = cliquesIn(takeDisjoint(kernel, level));
    expect(cliques.filter((clique) => clique.length <= level || !isClique(graph, clique))).toEqual([]);
    expect(kernel.point().vertices).toEqual([...policy, ...cliques.flat()].sort((a, b) => a - b));
  });
});

test("separate complete graphs each give a disjoint clique above the level", () => {
  const kernel = kernelOf(ordered(disjointUnion(...[5, 2, 7, 4].map(completeGraph))));
  expect(
    cliquesIn(takeDisjoint(kernel, 3))
      .map((clique) => clique.length)
      .sort(),
  ).toEqual([4, 5, 7]);
});
