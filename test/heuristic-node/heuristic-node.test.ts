import { expect, test } from "vitest";
import { NO_CLIQUES } from "../../core/graph/cliques.js";
import { PARAMETERS } from "../../core/parameters.js";
import { HeuristicNode } from "../../heuristic-node/heuristic-node.js";
import { Target } from "../../heuristic-node/target.js";
import { type Candidate, LowerLevel, Question } from "../../proto/index.js";
import { ordered, tuned, workspaceOf } from "../core/kernel/support.js";
import { cliqueNumber } from "../support/brute-force.js";
import { completeGraph, disjointUnion, graphWhere, range } from "../support/graphs.js";

/** A clique of 30 among triangles. A budget of 10 brings it down to 20. */
const graph = ordered(disjointUnion(completeGraph(30), ...range(100).map(() => graphWhere(3, () => true))));

/** The candidates of one task, which ends after so many rounds. */
async function candidates(forecast: number, rounds: number, patience = Infinity): Promise<Candidate[]> {
  const streamed: Candidate[] = [];
  let left = rounds;
  const request = new LowerLevel({ question: new Question({ level: 29, budget: 10 }), forecast });
  const workspace = workspaceOf(graph, undefined, 1, tuned("localSearch", { patience, patiencePerEdge: 0 }));
  await new HeuristicNode(workspace).lowerLevel(request, {
    ...workspace,
    shouldStop: () => false,
    shouldPause: () => --left <= 0,
    newCuts: async () => NO_CLIQUES,
    stream: (_, candidate) => void (candidate && streamed.push(candidate)),
  });
  for (const { policy, level } of streamed) {
    expect(policy.length).toBeLessThanOrEqual(10);
    expect(cliqueNumber(graph, policy)).toBeLessThanOrEqual(level);
  }
  return streamed;
}

const levelsOf = (streamed: Candidate[]) => streamed.map(({ level }) => level);

test("the first policy is at the forecast, and better ones follow", async () => {
  const levels = levelsOf(await candidates(25, 20));
  expect([levels[0], levels.at(-1)]).toEqual([25, 20]);
});

test("a forecast that is far too low is left in growing steps", async () => {
  expect(levelsOf(await candidates(4, 20)).at(-1)).toBe(20);
});

test("the battery steps in when the search has gone too long without a policy", async () => {
  expect(await candidates(4, 1)).toEqual([]);
  expect(levelsOf(await candidates(4, 1, 0))).toEqual([20]);
});

test("a target never returns to a level that proved too low, whatever the forecast", () => {
  const target = new Target(100, PARAMETERS.localSearch);
  target.expect(10);
  expect(target.between(0, 50)).toBe(10);
  target.retreat(10, 50);
  target.expect(10);
  expect(target.between(0, 50)).toBe(11);
  target.descend(12, 1);
  expect([target.between(0, 50), target.between(13, 50), target.between(0, 9)]).toEqual([11, 13, 9]);
});
