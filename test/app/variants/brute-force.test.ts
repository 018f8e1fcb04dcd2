import fc from "fast-check";
import { describe, test } from "vitest";
import { seeded } from "../../support/graphs.js";
import { evaluatesLikeBruteForce, explainsLikeBruteForce } from "../explain/support.js";
import { blocksLikeBruteForce, curvesLikeBruteForce, edgeGames, weightedGames } from "./support.js";

describe.each([
  ["edges", edgeGames],
  ["weights", weightedGames],
])("with %s", (_, games) => {
  const simulated = { repeatable: true };

  test("a curve equals brute force, and is certified", async () => {
    await fc.assert(curvesLikeBruteForce(games, simulated), seeded(25));
    await fc.assert(curvesLikeBruteForce(games, { workers: 2 }), seeded(4));
  });

  test("block equals brute force, and is certified", () =>
    fc.assert(blocksLikeBruteForce(games, simulated), seeded(20)));

  test("explain equals brute force", () => fc.assert(explainsLikeBruteForce(games, simulated), seeded(15)));

  test("evaluate equals brute force", () => fc.assert(evaluatesLikeBruteForce(games, simulated), seeded(15)));
});
