import { expect, test } from "vitest";
import { Improved } from "../../proto/index.js";
import { completeGraph, disjointUnion, graphWhere, range } from "../support/graphs.js";
import { altered, costsOfLevels, Simulation } from "./support.js";

/** Six copies of a graph, whose costs add up. */
function copies(graph, budget: number, staff = {}): Simulation {
  const cheapest = costsOfLevels(graph).map((cost) => 6 * cost);
  return new Simulation({ graph: disjointUnion(...range(6).map(() => graph)), cheapest, ask: { budget }, staff });
}

/** Five parts of three. Disjoint cliques show all of what a level costs. */
const PARTS = graphWhere(15, (u, v) => u % 5 !== v % 5);
/** Fifteen on a ring, each joined to the next four. */
const BAND = graphWhere(15, (u, v) => v - u <= 4 || v - u >= 11);
/** Breaking every edge costs 9, of which disjoint edges show 6. */
const CHORDS = graphWhere(13, (u, v) => [1, 5, 8, 12].includes(v - u));

test("on a sparse graph the local search is given a forecast from the disjoint cliques", async () => {
  const simulation = copies(PARTS, 40);
  await simulation.play();
  // Level 3 costs 36, and level 4 costs 18.
  expect(simulation.requests("lowerLevel")[0]).toMatchObject({ floor: 3, forecast: 4 });
});

test("the local search does not wait for a forecast that no separator is there to bring", async () => {
  const simulation = copies(PARTS, 40, { separator: 0 });
  await simulation.play(() => simulation.method.candidates.best);
  expect(simulation.method.candidates.best.cost).toBeLessThanOrEqual(40);
});

test("a dense graph has no forecast", async () => {
  const simulation = new Simulation({ graph: completeGraph(12), ask: { budget: 6 } });
  await simulation.play();
  expect(new Set(simulation.requests("lowerLevel").map(({ forecast }) => forecast))).toEqual(new Set([0]));
});

test.for([10, 25, 40, 53])("a budget of %i is solved whether or not the forecast is right", async (budget) => {
  for (const graph of [BAND, PARTS]) {
    const simulation = copies(graph, budget);
    await simulation.play();
    expect(simulation.goal.upper).toBe(simulation.optimum);
  }
});

test("with no heuristic node the root waits for nobody's cuts", async () => {
  const simulation = copies(CHORDS, 38, { heuristic: 0 });
  await simulation.play();
  expect(simulation.requests("separatePoint")).not.toEqual([]);
});

test("all the separators take up the root when the local search finds cuts for ever, and no policy", async () => {
  const simulation = copies(CHORDS, 54);
  const busy = { improved: new Improved({ stalled: false }), candidate: null };
  simulation.bus.intercept = (report, { lowerLevel }) => lowerLevel && (report.improved ? [altered(report, busy)] : []);
  const shards = () => new Set(simulation.requests("separatePoint").map(({ shard }) => shard.first));
  await simulation.play(() => shards().size > 1 || simulation.clock.now > 60);
  expect([...shards()]).toEqual([0, 1]);
});
