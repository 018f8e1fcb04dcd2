import { expect, test } from "vitest";
import { Packing } from "../../coordinator/steps/packing.js";
import { Separate } from "../../proto/index.js";
import { completeGraph, disjointUnion, graphWhere, range } from "../support/graphs.js";
import { costsOfLevels, Simulation } from "./support.js";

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

const tasksOf = ({ bus }: Simulation) => [...bus.sent.values()];

test("on a sparse graph the heuristics wait for the packing, and begin at its forecast", async () => {
  const simulation = copies(PARTS, 40);
  await simulation.play();
  const [first] = tasksOf(simulation).filter(({ task }) => task.improve);
  // Level 3 costs 36, and level 4 costs 18.
  expect([first.task.floor, first.task.improve?.forecast]).toEqual([3, 4]);
});

/** As on one machine, where no worker is a role's own. */
function onThreads(simulation: Simulation): Simulation {
  const capacity = simulation.bus.capacity.bind(simulation.bus);
  simulation.bus.capacity = (role) => ({ ...capacity(role), dedicated: 0 });
  return simulation;
}

test("a spare thread prepares once while it waits, and the root still lets the search begin first", async () => {
  const simulation = onThreads(copies(CHORDS, 38));
  await simulation.play();
  const tasks = tasksOf(simulation).flatMap(({ task }) => (task.improve || task.relax ? [task.improve] : []));
  expect(tasks.slice(0, 2)).toMatchObject([{ prepare: true }, { prepare: false, forecast: 2 }]);
  expect(tasks.filter((improve) => improve?.prepare)).toHaveLength(1);
});

test("neither a thread that must also pack nor a node of a cluster is asked to prepare", async () => {
  for (const simulation of [onThreads(copies(PARTS, 40, { separator: 1 })), copies(PARTS, 40)]) {
    await simulation.play();
    expect(tasksOf(simulation).filter(({ task }) => task.improve?.prepare)).toEqual([]);
  }
});

test.for([
  { edges: 1e6, dedicated: 1, separators: 1, awaited: true },
  { edges: 1e8, dedicated: 0, separators: 1, awaited: true },
  { edges: 1e8, dedicated: 1, separators: 1, awaited: false },
  { edges: 1e6, dedicated: 1, separators: 0, awaited: false },
])("a forecast is awaited unless nodes have a large graph to fetch, or none can bring it (%j)", (row) => {
  const { coordinator, goal } = copies(PARTS, 40);
  const capacity = (role) => ({ workers: role === "separator" ? row.separators : 1, dedicated: row.dedicated });
  const run = { graph: { ...coordinator.graph, edges: row.edges }, surroundings: { capacity } };
  expect(new Packing(run as never, goal).awaited).toBe(row.awaited);
});

test("a dense graph has no forecast, so its heuristics begin at once", async () => {
  const simulation = new Simulation({ graph: completeGraph(12), ask: { budget: 6 } });
  await simulation.play();
  const improving = tasksOf(simulation).filter(({ task }) => task.improve);
  expect(improving[0].task.floor).toBe(0);
  expect(improving.filter(({ task }) => task.improve?.forecast)).toEqual([]);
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
  expect(tasksOf(simulation).some(({ task }) => task.separate?.goal === Separate.Goal.FRACTIONAL)).toBe(true);
});
