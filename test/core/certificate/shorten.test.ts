import { expect, test } from "vitest";
import { LEAF, step } from "../../../core/certificate/proof.js";
import { shortenLeaf } from "../../../core/certificate/shorten.js";
import { cliqueStarts, listCliques } from "../../../core/graph/cliques.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { levelCost, maximalCliques } from "../../support/brute-force.js";
import { forGraphs, graphWhere, range, smallGraphs } from "../../support/graphs.js";
import { ordered, randomCosts, unitCosts } from "../kernel/support.js";
import { checkerOf } from "./support.js";

test("a shortened leaf still proves what the whole one did", () => {
  let shortened = 0;
  forGraphs(smallGraphs(10), 400, (input, { random, below }) => {
    const graph = ordered(input);
    const cliques = maximalCliques(graph);
    if (graph.vertices === 0) return;
    const costs = below(2) ? unitCosts(graph) : randomCosts(graph, random, 4);
    const rows = range(12).map(() => below(cliques.length));
    const node = step(LEAF, { rows, multipliers: rows.map(() => below(4)), denominator: 1 + below(6) });
    const leaf = { subtree: 0, cliques: listCliques(cliques), steps: [node] };
    const checker = checkerOf(graph, costs);
    const level = below(3);
    const least = checker.rootBound(leaf)(level).leastCost();
    if (least === 0) return;
    const question = { level, budget: below(least) };
    const short = shortenLeaf(leaf, question, new VertexProblem(graph, costs), 1);
    expect(checker.check(short, [], question)).toEqual([]);
    expect(levelCost(graph, level, { costs })).toBeGreaterThan(question.budget);
    if (short.steps[0].rows.length < rows.length) shortened++;
  });
  expect(shortened).toBeGreaterThan(50);
});

test("of 1,000 disjoint edges a small budget keeps few, and a budget that needs them all keeps them all", () => {
  const costs = unitCosts(graphWhere(2000, () => false));
  const rows = range(1000);
  const node = step(LEAF, { rows, multipliers: rows.map(() => 1), denominator: 1 });
  const leaf = { subtree: 0, cliques: listCliques(rows.map((i) => [2 * i, 2 * i + 1])), steps: [node] };
  const kept = (budget) =>
    cliqueStarts(
      shortenLeaf(leaf, { level: 1, budget }, new VertexProblem(ordered(graphWhere(0, Boolean)), costs)).cliques,
    ).length;
  expect([255, 256, 499, 500, 999].map(kept)).toEqual([256, 257, 500, 1000, 1000]);
});
