import fc from "fast-check";
import { expect } from "vitest";
import { block, curve } from "../../../app/index.js";
import { expectCertified, newPath } from "../../core/certificate/files.js";
import { edgeGame, vertexGame } from "../../support/games.js";
import { edgesOf, graphOf, randomGraph, seeds, smallGraphs } from "../../support/graphs.js";

const prices = (most: number) =>
  fc.record({
    costs: fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: most }),
    protect: fc.uniqueArray(fc.nat(most - 1), { maxLength: 3 }),
  });

export const edgeGames = fc
  .tuple(fc.noBias(fc.integer({ min: 1, max: 7 })), seeds, prices(15))
  .map(([vertices, seed, given]) => {
    const edges = edgesOf(randomGraph(vertices, 0.85, seed))
      .map((ends) => ends.toSorted())
      .slice(0, 15);
    const protect = given.protect.filter((at) => at < edges.length);
    const costs = given.costs.slice(0, edges.length).map((cost, at) => [...edges[at].toReversed(), cost]);
    const options = { edges: true, costs, protect: protect.map((at) => edges[at]) };
    return { graph: graphOf(vertices, edges), game: edgeGame(vertices, edges, { ...given, protect }), options };
  });

const weightLists = fc
  .constantFrom([1, 10], [1, 1000], [1e9 - 5, 1e9], [1, 1e9])
  .chain(([min, max]) => fc.array(fc.noBias(fc.integer({ min, max })), { minLength: 8, maxLength: 11 }));

export const weightedGames = fc.tuple(smallGraphs(11), weightLists, prices(11)).map(([graph, someWeights, given]) => {
  const [weights, costs] = [someWeights, given.costs].map((list) => list.slice(0, graph.vertices));
  const protect = given.protect.filter((v) => v < graph.vertices);
  return {
    graph,
    game: vertexGame(graph, { costs, protect }, weights),
    options: { vertexWeights: { ...weights }, costs: { ...costs }, protect },
  };
});

/** `where` has the options that say on which workers. */
export function curvesLikeBruteForce(games, where: object) {
  return fc.asyncProperty(
    games,
    fc.uniqueArray(fc.nat(12), { minLength: 1, maxLength: 4 }),
    async ({ graph, game, options }, budgets) => {
      const certificate = newPath();
      const result = await curve(graph, { ...options, ...where, budgets, certificate });
      expect(result).toMatchObject({ status: "optimal", cliqueNumber: game.leftBy(0) });
      for (const { budget, lowerBound, upperBound, policy } of result.points) {
        const { level, policies } = game.optimal(budget);
        expect([lowerBound, upperBound]).toEqual([level, level]);
        expect(policies).toContain(game.policyOf(policy));
      }
      await expectCertified(graph, certificate, result);
    },
  );
}

export function blocksLikeBruteForce(games, where: object) {
  return fc.asyncProperty(games, fc.noBias(fc.nat(20)), async ({ graph, game, options }, twentieths) => {
    const [certificate, target] = [newPath(), Math.round((twentieths * game.leftBy(0)) / 20)];
    const result = await block(graph, { ...options, ...where, target, certificate });
    const least = game.leastCost(target);
    expect(result).toMatchObject(
      least < Infinity ? { status: "optimal", lowerBound: least, upperBound: least } : { status: "infeasible" },
    );
    await expectCertified(graph, certificate, result);
  });
}
