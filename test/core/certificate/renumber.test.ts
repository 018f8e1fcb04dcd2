import { expect, test } from "vitest";
import { keeping, removal } from "../../../core/certificate/decisions.js";
import { BRANCH, FIX, LEAF, step } from "../../../core/certificate/proof.js";
import { renumberCliques, renumberPiece, sortCliques } from "../../../core/certificate/renumber.js";
import { CliqueChecker, listCliques } from "../../../core/graph/cliques.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { completeGraph } from "../../support/graphs.js";

const pieceOn = ([a, b, c, d]: number[]) => ({
  subtree: 2,
  cliques: listCliques([
    [a, b, c],
    [b, d],
  ]),
  cuts: [
    { rows: [0, 1], cuts: [], struck: [b, d], divisor: 3 },
    {
      variables: [a, d],
      weights: [2, 1],
      demand: 1,
      proof: { subtree: 0, cliques: listCliques([[a, d]]), steps: [step(BRANCH, { variable: a })] },
    },
  ],
  steps: [
    step(FIX, { rows: [1], multipliers: [3], denominator: 2, decisions: [removal(a), keeping(c)] }),
    step(BRANCH, { variable: d }),
    step(LEAF, {
      rows: [0, 1],
      multipliers: [1, 2, 3],
      denominator: 1,
      cuts: [0],
    }),
  ],
});

test("renumbering a piece changes its vertices, and no size, place or multiplier", () => {
  const piece = pieceOn([0, 1, 2, 3]);
  expect(renumberPiece(piece, [9, 4, 7, 5])).toEqual(pieceOn([9, 4, 7, 5]));
  expect(piece).toEqual(pieceOn([0, 1, 2, 3]));
});

test("each clique is sorted by itself", () => {
  expect([...sortCliques(Uint32Array.of(3, 9, 4, 10, 1, 8, 2, 5, 6, 2, 1, 0))]).toEqual([
    3, 4, 9, 10, 1, 8, 2, 5, 6, 2, 0, 1,
  ]);
});

test.for([
  ["names a vertex that has no number", [2, 1, 4]],
  ["is cut short", [3, 1, 2]],
] as const)("a clique that %s is still refused after renumbering", ([, words]) => {
  const cliques = sortCliques(renumberCliques(Uint32Array.from(words), [3, 2, 1, 0]));
  expect(new CliqueChecker(orderGraph(completeGraph(4)).graph).firstFault(cliques)).toBe(0);
});
