import fc from "fast-check";
import { expect } from "vitest";
import { evaluate, explain } from "../../../app/index.js";
import { expectCertified, newPath } from "../../core/certificate/files.js";
import { isClique } from "../../support/brute-force.js";
import { type Game, vertexGame } from "../../support/games.js";
import { smallGraphs } from "../../support/graphs.js";

/** Small graphs, some with costs and protected vertices, and the options that say so. */
export const pricedGames = fc
  .tuple(
    smallGraphs(11),
    fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 11 }),
    fc.uniqueArray(fc.nat(10), { maxLength: 2 }),
  )
  .map(([graph, someCosts, kept]) => {
    const [costs, protect] = [someCosts.slice(0, graph.vertices), kept.filter((v) => v < graph.vertices)];
    return { graph, game: vertexGame(graph, { costs, protect }), options: { costs: { ...costs }, protect } };
  });

const ascending = (numbers: number[]) => numbers.toSorted((a, b) => a - b);

export function expectExplained(game: Game, result, most: number): void {
  const { level, policies } = game.optimal(result.budget);
  const own = game.policyOf(result.policy);
  expect(result).toMatchObject({ status: "optimal", upperBound: level, explained: true });
  expect(result.members.map(({ label }) => label)).toEqual(result.policy);
  for (const { label, essential, standIns } of result.members) {
    const bit = game.policyOf([label]);
    expect(essential).toBe(policies.every((policy) => policy & bit));
    const fits = game.membersOf(~own).filter((v) => policies.includes((own ^ bit) | (1 << v)));
    expect(game.membersOf(game.policyOf(standIns))).toEqual(fits);
  }
  const lean = policies.filter((policy) => game.membersOf(policy).every((v) => !policies.includes(policy ^ (1 << v))));
  const listed = result.alternatives.map((policy) => game.policyOf(policy));
  expect(listed[0]).toBe(own);
  expect(ascending(listed)).toEqual(lean.filter((policy) => listed.includes(policy)));
  expect([listed.length, result.alternativesComplete]).toEqual([Math.min(most, lean.length), lean.length <= most]);
  expect(result.baselines.map(({ name }) => name)).toEqual(["degree", "coreness", "betweenness"]);
  for (const { policy, cliqueLeft } of result.baselines) {
    expect(game.costOf(game.policyOf(policy))).toBeLessThanOrEqual(result.budget);
    expect(cliqueLeft).toBe(game.leftBy(game.policyOf(policy)));
  }
}

/** `where` has the options that say on which workers. */
export function explainsLikeBruteForce(games, where: object) {
  return fc.asyncProperty(
    games,
    fc.nat(6),
    fc.constantFrom(1, 4, 30),
    async ({ graph, game, options }, budget, alternatives) => {
      const certificate = newPath();
      const result = await explain(graph, { ...options, ...where, budget, alternatives, certificate });
      expectExplained(game, result, alternatives);
      const essential = result.members.filter((member) => member.essential).map(({ label }) => label);
      await expectCertified(graph, certificate, { ...result, essential });
    },
  );
}

export function evaluatesLikeBruteForce(games, where: object) {
  return fc.asyncProperty(games, fc.noBias(fc.nat()), async ({ graph, game, options }, bits) => {
    const policy = game
      .membersOf(bits & (bits >> 15))
      .filter((v) => game.costs[v] < Infinity)
      .map((v) => game.names[v]);
    const result = await evaluate(graph, { ...options, ...where, policy });
    const chosen = game.policyOf(policy);
    expect(result).toMatchObject({
      status: "optimal",
      cliqueNumber: game.leftBy(0),
      cliqueLeft: game.leftBy(chosen),
      cost: game.costOf(chosen),
    });
    expect(isClique(graph, result.clique.map(Number))).toBe(true);
    const weights = result.clique.map((label) => options.vertexWeights?.[label] ?? 1);
    expect(weights.reduce((a, b) => a + b, 0)).toBe(result.cliqueLeft);
    expect(policy.filter((item) => [item].flat().every((label) => result.clique.includes(label)))).toEqual([]);
  });
}
