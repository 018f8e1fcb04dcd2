import fc from "fast-check";
import { describe, test } from "vitest";
import { seeded } from "../../support/graphs.js";
import { evaluatesLikeBruteForce, explainsLikeBruteForce } from "../explain/support.js";
import { blocksLikeBruteForce, curvesLikeBruteForce, edgeGames, weightedGames } from "./support.js";

describe.each([
  ["edges", edgeGames],
  ["weights", weightedGames],
])("with %s", (_, games) => {
  const alone = { workers: 1 };

  test("a curve equals brute force, and is certified", async () => {
    await fc.assert(curvesLikeBruteForce(games, alone), seeded(12));
    await fc.assert(curvesLikeBruteForce(games, { workers: 2 }), seeded(2));
  });

  test("block equals brute force, and is certified", () => fc.assert(blocksLikeBruteForce(games, alone), seeded(10)));

  test("explain equals brute force", () => fc.assert(explainsLikeBruteForce(games, alone), seeded(6)));

  test("evaluate equals brute force", () => fc.assert(evaluatesLikeBruteForce(games, alone), seeded(6)));
});
