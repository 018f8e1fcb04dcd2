import { expect, test } from "vitest";
import { solve } from "../../../app/index.js";
import { InputError } from "../../../core/errors.js";
import { graphFromEdges } from "../../../io/builder.js";
import { cliqueNumber } from "../../support/brute-force.js";
import { completeGraph, disjointUnion, type Edge, graphOf, randomGraph, range } from "../../support/graphs.js";
import { expectOptimal } from "./support.js";

const RANDOM = randomGraph(30, 0.5, 1);

test.for([
  ["a budget of 0 leaves the clique number", RANDOM, 0, cliqueNumber(RANDOM)],
  ["a budget of all vertices but one leaves 1", RANDOM, 29, 1],
  ["a budget of all the vertices leaves 0", RANDOM, 30, 0],
  ["a budget far above the vertices leaves 0", RANDOM, 2 ** 40, 0],
  ["a graph without vertices gives 0", graphOf(0, []), 1, 0],
  ["a graph without edges gives 1", graphOf(7, []), 6, 1],
  ["a graph without edges gives 0 once all its vertices can go", graphOf(7, []), 7, 0],
  ["a complete graph loses the budget", completeGraph(40), 13, 27],
  ["several complete components are levelled together", disjointUnion(...[9, 7, 7, 3, 1].map(completeGraph)), 7, 6],
] as const)("%s", async ([, graph, budget, optimum]) => {
  const result = await solve(graph, { budget, workers: 2 });
  expectOptimal(graph, result, optimum);
  expect(result).toMatchObject({ budget, cliqueNumber: cliqueNumber(graph) });
});

test("a clique of 2,000 vertices loses the budget", async () => {
  const result = await solve(completeGraph(2000), { budget: 100, workers: 2 });
  expect(result).toMatchObject({ status: "optimal", cliqueNumber: 2000, lowerBound: 1900, upperBound: 1900 });
  expect(new Set(result.policy).size).toBe(100);
});

test.for([
  ["alone", false, 1],
  ["on a ring", true, 2],
] as const)("a hub with 100,000 neighbours %s is the vertex to remove", async ([, ring, optimum]) => {
  const spokes = range(100_000).map((v): Edge => [v, 100_000]);
  const rim = range(ring ? 100_000 : 0).map((v): Edge => [v, (v + 1) % 100_000]);
  const result = await solve(graphOf(100_001, [...spokes, ...rim]), { budget: 1, workers: 2 });
  expect(result).toMatchObject({
    status: "optimal",
    cliqueNumber: optimum + 1,
    upperBound: optimum,
    policy: ["100000"],
  });
});

test("the policy is in the graph's own labels", async () => {
  const wings = [
    ["a", "b"],
    ["007", "7"],
  ] as const;
  const graph = graphFromEdges(
    wings.flatMap(
      ([u, v]) =>
        [
          [u, v],
          [u, "Zoë, M."],
          [v, "Zoë, M."],
        ] as const,
    ),
  );
  expect(await solve(graph, { budget: 1, workers: 1 })).toMatchObject({ upperBound: 2, policy: ["Zoë, M."] });
});

test.for([
  { budget: -1 },
  { budget: 1.5 },
  { budget: NaN },
  { budget: "abc" },
  { budget: undefined },
  { workers: 0 },
  { workers: -1 },
  { workers: 1.5 },
  { timeLimit: -1 },
  { timeLimit: NaN },
])("the option %o is refused", async (option) => {
  await expect(solve(RANDOM, { budget: 1, ...option } as never)).rejects.toThrow(InputError);
});
