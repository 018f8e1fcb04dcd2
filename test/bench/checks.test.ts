import { expect, test } from "vitest";
import { hasClique } from "../../bench/clique-check.js";
import { policyFaults, valueFaults } from "../../bench/faults.js";
import { cliqueNumber } from "../support/brute-force.js";
import { completeGraph, forGraphs, range, smallGraphs } from "../support/graphs.js";

test("the benchmark's own search finds a clique of the clique number and none larger", () => {
  forGraphs(smallGraphs(70), 150, (graph, { random }) => {
    const removed = new Set(range(graph.vertices).filter(() => random() < 0.15));
    const size = cliqueNumber(graph, removed);
    expect(hasClique(graph, removed, size + 1)).toBe(false);
    if (size > 0) expect(hasClique(graph, removed, size)).toBe(true);
  });
});

test.for<[string[], number]>([
  [["0", "1"], 0],
  [["0"], 1],
  [["0", "1", "2"], 1],
  [["0", "0"], 1],
  [["0", "9"], 1],
])("the policy %j for five vertices, a budget of 2 and a bound of 3 has %i faults", ([policy, faults]) => {
  expect(policyFaults(completeGraph(5), 2, { policy, upperBound: 3 })).toHaveLength(faults);
});

test.for<[object, number]>([
  [{}, 0],
  [{ cliqueNumber: null, lowerBound: 0, upperBound: 9 }, 0],
  [{ cliqueNumber: 6 }, 1],
  [{ lowerBound: 5, upperBound: 5 }, 1],
  [{ lowerBound: 4, upperBound: 3 }, 1],
  [{ lowerBound: 2, upperBound: 2 }, 1],
  [{ status: "optimal" }, 1],
  [{ graph: { vertices: 9, edges: 19 } }, 1],
])("a true answer changed by %j has %i faults", ([change, faults]) => {
  const known = { vertices: 9, edges: 20, cliqueNumber: 5, budget: 2, lower: 3, upper: 4 };
  const answer = {
    status: "time-limit",
    graph: known,
    cliqueNumber: 5,
    lowerBound: 3,
    upperBound: 4,
    policy: [],
  };
  expect(valueFaults(known, { ...answer, ...change })).toHaveLength(faults);
});
