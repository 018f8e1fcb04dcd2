import { expect, test } from "vitest";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { cliqueNumber, maximalCliques } from "../../support/brute-force.js";
import { communityGraph, forGraphs, graphWhere, randomSource, range, smallGraphs } from "../../support/graphs.js";
import { expectCuts, kernelOf, ordered, randomPoint } from "./support.js";

/** Returns how many cliques were due. The point's weights are eighths, so none lies on the threshold. */
function expectListed(input, level: number, random: () => number): number {
  const graph = ordered(input);
  const kernel = kernelOf(graph);
  const { point, weigh } = randomPoint(graph, random);
  const least = level - 0.8;
  const { cliques } = kernel.search.list(kernel.scratch.set(point), { level, slack: 0.8 }, UNINTERRUPTED);
  const listed = expectCuts(graph, cliques);
  for (const clique of listed) expect([clique.length > level, weigh(clique) > least]).toEqual([true, true]);
  const removed = point.variables.filter((v) => point.values[v] === 1);
  const due = maximalCliques(graph, removed).filter((clique) => clique.length > level && weigh(clique) > least);
  const missing = due.filter((clique) => !listed.some((found) => clique.every((v) => found.includes(v))));
  expect(missing).toEqual([]);
  return due.length;
}

test("the listing has every clique that a point violates or nearly meets, and only such", () => {
  let due = 0;
  forGraphs(smallGraphs(13, 2), 300, (graph, { random, below }) => {
    due += expectListed(graph, 1 + below(cliqueNumber(graph)), random);
  });
  for (const seed of range(5)) due += expectListed(communityGraph(60, 25, 8, seed), 3, randomSource(seed));
  expect(due).toBeGreaterThan(300);
});

test("the listing is as complete where an anchor has more than 64 inner neighbours", () => {
  const nearlyComplete = graphWhere(80, (u, v) => v !== u + 1 || u % 14 !== 0);
  const due = range(6).map((seed) => expectListed(nearlyComplete, 48 + seed, randomSource(seed)));
  expect(Math.max(...due)).toBeGreaterThan(10);
});
