import fc from "fast-check";
import { expect, test } from "vitest";
import type { Graph } from "../../core/graph/graph.js";
import { circulantGraph, randomSource, range, seededInFull, seeds, smallGraphs } from "../support/graphs.js";
import { costsOfLevels, oddRings, type Scenario, Simulation } from "./support.js";

type Below = (limit: number) => number;

const STORM = { drop: 0.15, repeat: 0.2, delay: 0.2, stop: 0.15 };

/** Their relaxations are weak, so many of them need the tree. */
const rings = fc.oneof(
  fc.tuple(fc.constantFrom(13, 17), seeds).map(([n, seed]) => circulantGraph(n, 0.55, seed)),
  seeds.map(oddRings),
  seeds.map(oddRings),
);

/** One short of what some level costs, which is the hardest to prove, or now and then just enough. */
function tightBudget(graph: Graph, costs: readonly number[], below: Below): number {
  const steps = costsOfLevels(graph, costs).filter((cost) => cost > 0 && cost < Infinity);
  return (steps[1 + below(steps.length - 1)] ?? steps[0] ?? 1) - (below(4) ? 1 : 0);
}

/** Plays seeded scenarios, each of which checks itself against brute force, and gives them back. */
async function playMany(
  graphs: fc.Arbitrary<Graph>,
  runs: number,
  vary: (graph: Graph, below: Below) => Partial<Scenario>,
  meddle?: (simulation: Simulation, below: Below) => void,
): Promise<Simulation[]> {
  const played: Simulation[] = [];
  const property = fc.asyncProperty(graphs, seeds, async (graph, seed) => {
    const random = randomSource(seed);
    const below = (limit: number) => Math.floor(random() * limit);
    const staff = { separator: 1 + below(3), heuristic: below(3), branch: 1 + below(3) };
    const ask = { budget: tightBudget(graph, [], below) };
    const simulation = new Simulation({ graph, seed, ask, staff, weather: STORM, ...vary(graph, below) });
    await simulation.play(() => meddle?.(simulation, below));
    // Honest nodes give no cause for a warning, however their messages fare.
    expect(simulation.logged).toEqual([]);
    played.push(simulation);
  });
  await fc.assert(property, { ...seededInFull(runs), endOnFailure: true, includeErrorInReport: true });
  return played;
}

const prices = ({ vertices }: Graph, below: Below) => range(vertices).map(() => (below(8) ? 1 + below(3) : Infinity));
const branched = (played: Simulation[]) => played.filter(({ coordinator }) => coordinator.run.treeNodes > 1);

test("solves equal brute force while messages are dropped, repeated, delayed and reordered", async () => {
  const played = await playMany(smallGraphs(13), 160, () => ({}));
  for (const mishap of ["drop", "repeat", "delay", "stop"] as const) {
    expect(played.filter(({ bus }) => bus.mishaps[mishap] > 0).length).toBeGreaterThan(played.length / 3);
  }
});

test("so do solves that need the tree, whose subtrees go to several nodes", async () => {
  // A tree this small fits into one task, unless that is stopped early.
  const played = branched(await playMany(rings, 160, () => ({ weather: { ...STORM, stop: 0.6 }, uncut: true })));
  expect(played.length).toBeGreaterThan(36);
  const shared = ({ coordinator }: Simulation) =>
    coordinator.workers.filter(({ role }) => role === "branch").length > 1;
  const split = ({ bus }: Simulation) => [...bus.sent.values()].some(({ task }) => task.explore?.subtrees[0]?.id);
  expect(played.filter(shared).filter(split).length).toBeGreaterThan(3);
});

test("so do solves with costs and protected vertices", async () => {
  const played = await playMany(fc.oneof(smallGraphs(13), rings), 30, (graph, below) => {
    const costs = prices(graph, below);
    return { costs, ask: { budget: tightBudget(graph, costs, below) } };
  });
  expect(branched(played).length).toBeGreaterThan(0);
});

test("so does the cheapest removal for a target", async () => {
  const played = await playMany(fc.oneof(smallGraphs(13), rings), 30, (graph, below) => ({
    costs: below(2) ? prices(graph, below) : undefined,
    ask: { target: below(5) },
  }));
  expect(branched(played).length).toBeGreaterThan(0);
});

test("so do solves whose nodes keep joining and dying", async () => {
  const played = await playMany(
    rings,
    20,
    () => ({}),
    ({ bus }, below) => {
      if (below(12) === 0) bus.staff((["separator", "heuristic", "branch"] as const)[below(3)], below(3));
      // The coordinator's own thread is always there for the tree, and a cluster gets its separators back.
      for (const role of ["separator", "branch"] as const) if (!bus.capacity(role).workers) bus.staff(role, 1);
    },
  );
  expect(branched(played).length).toBeGreaterThan(0);
});

test("a run on a calm bus does not stall when no heuristic's report comes to wake it", async () => {
  const calm = (_: Graph, below: Below) => ({ weather: {}, staff: { heuristic: 0, separator: 1 + below(2) } });
  expect(branched(await playMany(rings, 20, calm)).length).toBeGreaterThan(0);
});

test("a scenario takes the same course each time", async () => {
  const course = async () => {
    const simulation = new Simulation({ graph: circulantGraph(16, 0.7, 5), ask: { budget: 5 }, weather: STORM });
    await simulation.play();
    return [...simulation.bus.sent.values()].map(({ task, end }) => `${task.operation} ${end}`);
  };
  expect(await course()).toEqual(await course());
});
