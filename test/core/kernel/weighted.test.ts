import { expect, test } from "vitest";
import { maximalCliques } from "../../support/brute-force.js";
import { forGraphs, randomGraph, randomSource, smallGraphs } from "../../support/graphs.js";
import { expectCuts, kernelOf, ordered, randomPoint, sweep } from "./support.js";

test("the weighted search cuts off a point exactly when some clique violates it by more than the margin", () => {
  forGraphs(smallGraphs(24), 400, (input, { random, below }) => {
    const graph = ordered(input);
    const { point, weigh } = randomPoint(graph, random);
    const heaviest = Math.max(0, ...maximalCliques(graph).map(weigh));
    const level = Math.max(0, Math.floor(heaviest) - below(2));
    const margin = below(8) / 8;
    const kernel = kernelOf(graph);
    kernel.scratch.set(point);
    const found = sweep(kernel, { goal: "fractional", level, margin });
    const cuts = expectCuts(graph, found.cliques);
    expect(cuts.length > 0).toBe(heaviest > level + margin);
    expect(found).toMatchObject({ finished: true, clear: cuts.length === 0 });
    for (const cut of cuts) expect(weigh(cut)).toBeGreaterThan(level + margin);
  });
});

test("the weighted search finds the heaviest clique in neighbourhoods of several words", () => {
  const graph = ordered(randomGraph(230, 0.36, 5));
  const cliques = maximalCliques(graph);
  const kernel = kernelOf(graph);
  expect(graph.degeneracy).toBeGreaterThan(64);
  for (const seed of [1, 2, 3, 4, 5]) {
    const { point, weigh } = randomPoint(graph, randomSource(seed));
    const heaviest = cliques.reduce((most, clique) => Math.max(most, weigh(clique)), 0);
    const level = Math.ceil(heaviest) - 1;
    const search = (margin: number) => sweep(kernel, { goal: "fractional", level, margin }).cliques;
    kernel.scratch.set(point);
    expect(search(heaviest - level)).toHaveLength(0);
    expect(new Set(expectCuts(graph, search(heaviest - level - 1 / 16)).map(weigh))).toEqual(new Set([heaviest]));
  }
});

test("a point reads back as it was set", () => {
  const kernel = kernelOf(ordered(randomGraph(6, 0.5, 1)));
  kernel.scratch.set({ variables: [4, 1, 2], values: [1, 0.25, 0] });
  expect(kernel.scratch.removed()).toEqual({ variables: [1, 4], values: [0.25, 1] });
});
