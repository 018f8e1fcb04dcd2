import { expect, test } from "vitest";
import { CliqueChecker, cliqueStarts, joinLists, listCliques, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { isClique, maximalCliques } from "../../support/brute-force.js";
import { completeGraph, forGraphs, range, smallGraphs } from "../../support/graphs.js";
import { cliquesIn, ordered, someVertices } from "../kernel/support.js";

test("lists of cliques join and come apart again", () => {
  const list = joinLists([listCliques([[1, 2, 3], [4]]), NO_CLIQUES, listCliques([[0, 9]])]);
  expect(cliquesIn(list)).toEqual([[1, 2, 3], [4], [0, 9]]);
  expect(cliqueStarts(list)).toEqual([0, 4, 6]);
});

test("the checker names the first set that is no clique, whatever it checked before", () => {
  forGraphs(smallGraphs(14), 200, (input, { random }) => {
    const graph = ordered(input);
    const checker = new CliqueChecker(graph, Math.floor(16 * random()));
    for (const _ of range(5)) {
      const sets = range(3).map(() => someVertices(graph, 0.25, random));
      expect(checker.firstFault(listCliques(sets))).toBe(
        sets.findIndex((set) => set.length === 0 || !isClique(graph, set)),
      );
    }
    expect(checker.firstFault(listCliques(maximalCliques(graph)))).toBe(-1);
  });
});

test.for([
  ["out of order", [2, 1, 0]],
  ["with a vertex twice", [2, 1, 1]],
  ["with a vertex that the graph lacks", [2, 0, 4]],
  ["that is empty", [0]],
  ["that is cut short", [3, 0, 1]],
  ["of an absurd size", [2 ** 32 - 1, 0]],
] as const)("the checker refuses an entry %s", ([, entry]) => {
  for (const inMatrix of [0, 2, 4]) {
    expect(new CliqueChecker(ordered(completeGraph(4)), inMatrix).firstFault(Uint32Array.of(2, 0, 1, ...entry))).toBe(
      1,
    );
  }
});
