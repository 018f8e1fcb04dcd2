import fc from "fast-check";
import { expect, test } from "vitest";
import { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { VertexProblem } from "../../../core/problems/vertex-problem.js";
import { interdictionOptimum, maximalCliques } from "../../support/brute-force.js";
import { forGraphs, graphWhere, range, seeded, smallGraphs } from "../../support/graphs.js";
import { ordered, randomCosts, unitCosts } from "../kernel/support.js";
import { checkerOf } from "./support.js";

function disjointOf(cliques: number[][], costs: Float64Array): DisjointCliques {
  const disjoint = new DisjointCliques(new VertexProblem(ordered(graphWhere(costs.length, () => true)), costs));
  for (const clique of cliques) disjoint.add(Uint32Array.from(clique));
  return disjoint;
}

test("ℓmin is the optimum of the cliques alone, bounds the graph's, and comes with a proof", () => {
  forGraphs(smallGraphs(12), 300, (input, { random, below }) => {
    const graph = ordered(input);
    const highest = [1, 5, 2 ** 24][below(3)];
    const costs = highest === 1 ? unitCosts(graph) : randomCosts(graph, random, highest);
    const cliques: number[][] = [];
    while (cliques.flat().length < graph.vertices) {
      const left = maximalCliques(graph, cliques.flat());
      cliques.push(left[below(left.length)]);
    }
    const budget = below((highest * graph.vertices) / 2);
    const disjoint = disjointOf(cliques, costs);
    const least = disjoint.leastLevel(budget);
    const alone = graphWhere(graph.vertices, (u, v) =>
      cliques.some((clique) => clique.includes(u) && clique.includes(v)),
    );
    expect(least).toBe(interdictionOptimum(alone, budget, { costs }));
    expect(least).toBeLessThanOrEqual(interdictionOptimum(graph, budget, { costs }));
    if (least === 0) return;
    const level = least - 1;
    const checker = checkerOf(graph, costs);
    const piece = disjoint.piece(level, budget);
    expect(checker.check(piece, [], { level, budget })).toEqual([]);
    if (disjoint.cost(level) < Infinity) expect(checker.rootBound(piece)(level).leastCost()).toBe(disjoint.cost(level));
  });
});

/** Furini, Ljubić, Martin and San Segundo's closed form, for sizes in descending order. */
function publishedBound(sizes: number[], budget: number): number {
  const size = (i: number) => sizes[i - 1];
  const price = (q: number) => range(q).reduce((sum, i) => sum + (i === 0 ? 0 : i * (size(i) - size(i + 1))), q);
  const below = (q: number) => size(q) - 1 - Math.floor((budget - price(q)) / q);
  const p = range(sizes.length).findIndex((q) => budget < price(q + 1));
  if (p === 0) return size(1);
  return p > 0 ? Math.max(size(p + 1), below(p)) : Math.max(0, below(sizes.length));
}

test("ℓmin equals the published formula", () => {
  const lists = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 8 });
  const property = fc.property(lists, fc.nat(80), (sizes, budget) => {
    const cliques = sizes.map((size, i) => range(size).map((v) => 20 * i + v));
    const disjoint = disjointOf(cliques, new Float64Array(160).fill(1));
    expect(disjoint.leastLevel(budget)).toBe(
      publishedBound(
        sizes.toSorted((a, b) => b - a),
        budget,
      ),
    );
  });
  fc.assert(property, seeded(1000));
});
