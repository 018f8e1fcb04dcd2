import fc from "fast-check";
import { expect, test } from "vitest";
import { LEAF } from "../../core/certificate/proof.js";
import { listCliques } from "../../core/graph/cliques.js";
import { Packed, Piece, Step, toBytes, ZoneSolved } from "../../proto/index.js";
import { cliqueNumber, maximalCliques } from "../support/brute-force.js";
import {
  completeGraph,
  disjointUnion,
  randomGraph,
  randomSource,
  range,
  seededInFull,
  seeds,
  smallGraphs,
} from "../support/graphs.js";
import { altered, costsOfLevels, type Scenario, Simulation } from "./support.js";

const STORM = { drop: 0.15, repeat: 0.2, delay: 0.2, stop: 0.15 };

/** Zones that cut through the cliques leave a gap, which the work on the whole graph must close. */
test.for(["budget", "target"])("any zones give the optimum for a %s, with costs, in a storm", async (kind) => {
  const played: Simulation[] = [];
  const property = fc.asyncProperty(
    fc.oneof(
      smallGraphs(13, 1),
      seeds.map((seed) => randomGraph(13, 0.6, seed)),
    ),
    seeds,
    async (graph, seed) => {
      const random = randomSource(seed);
      const below = (limit: number) => Math.floor(random() * limit);
      const mayProtect = kind === "budget";
      const costs = range(graph.vertices).map(() => (mayProtect && below(8) === 0 ? Infinity : 1 + below(3)));
      const levels = costsOfLevels(graph, costs).filter((cost) => cost < Infinity);
      const budget = Math.max(0, levels[below(levels.length)] - below(2));
      const ask = kind === "budget" ? { budget } : { target: below(levels.length) };
      const count = 1 + below(3);
      const zones = range(graph.vertices).map(() => below(count));
      const simulation = new Simulation({ graph, seed, ask, costs, zones, weather: STORM });
      await simulation.play();
      expect(simulation.logged).toEqual([]);
      const { policy, level } = simulation.goal.incumbent;
      const without = (v: number) => policy.filter((u) => u !== v);
      expect(policy.filter((v) => cliqueNumber(simulation.coordinator.graph, without(v)) <= level)).toEqual([]);
      played.push(simulation);
    },
  );
  await fc.assert(property, { ...seededInFull(150), endOnFailure: true, includeErrorInReport: true });
  const whole = played.filter((each) => each.requests("relaxByAscent").length > 0);
  expect(played.filter((each) => each.requests("repairZone").length > 0).length).toBeGreaterThan(10);
  expect(whole.length).toBeGreaterThan(1);
  expect(whole.length).toBeLessThan(played.length - 20);
});

const COUNT = 48;
const CLIQUES: Scenario = {
  graph: disjointUnion(...range(COUNT).map(() => completeGraph(6))),
  zones: range(6 * COUNT).map((u) => Math.floor(u / 6)),
  cheapest: range(7).map((level) => COUNT * (6 - level)),
  ask: { budget: 2 * COUNT },
};

const tasksOf = ({ coordinator }: Simulation) =>
  coordinator.workers.filter(({ role }) => role === "separator").map(({ tasks }) => tasks);

test("the separators share the zones, and nobody needs the whole graph", async () => {
  const simulation = new Simulation({ ...CLIQUES, staff: { separator: 4 } });
  await simulation.play();
  expect(tasksOf(simulation).filter((tasks) => tasks >= COUNT / 4)).toHaveLength(4);
  const operations = new Set([...simulation.bus.sent.values()].map(({ task }) => task.operation));
  expect(operations).toEqual(new Set(["packZone", "solveZone"]));
});

test("a separator that joins in mid-run takes its share", async () => {
  const simulation = new Simulation({ ...CLIQUES, staff: { separator: 1 } });
  await simulation.play(() => simulation.requests("solveZone").length >= 8 && simulation.bus.staff("separator", 2));
  expect(tasksOf(simulation)[1]).toBeGreaterThan((COUNT - 8) / 3);
});

test("a run that is stopped within a pass has the bound of the zones that were done", async () => {
  const simulation = new Simulation({ ...CLIQUES, ask: { target: 4 }, staff: { separator: 1 } });
  await simulation.play(() => simulation.requests("packZone").length > 10);
  expect(simulation.goal.lower).toBe(2 * 10);
});

test.for([
  ["a packing from another zone", /leaves its zone/, "packed", (other) => [other]],
  ["a packing that holds a clique twice", /share a vertex/, "packed", (_, own) => [own, own]],
  ["a leaf from another zone", /leaves its zone/, "zoneSolved", (other) => [other]],
] as const)("%s is dropped and logged, and the solve ends right", async ([, reason, outcome, cliquesOf]) => {
  const simulation = new Simulation(CLIQUES);
  const { graph } = simulation.coordinator;
  const all = maximalCliques(graph).map((clique) => clique.toSorted((a, b) => a - b));
  let lies = 1;
  simulation.bus.intercept = (report, task) => {
    if (report.outcome !== outcome || lies-- <= 0) return undefined;
    const { zone } = task.packZone ?? task.solveZone;
    const [other, own] = [false, true].map((is) => all.find(([v]) => (graph.zoning.zoneOf[v] === zone) === is));
    const cliques = toBytes(listCliques(cliquesOf(other, own)));
    const proof = new Piece({
      cliques,
      steps: [new Step({ kind: LEAF, denominator: 1, rows: [0], multipliers: [1] })],
    });
    const lie = outcome === "packed" ? new Packed({ cliques }) : new ZoneSolved({ ...report.zoneSolved, proof });
    return [altered(report, { [outcome]: lie })];
  };
  await simulation.play();
  expect(simulation.logged).toEqual([expect.objectContaining({ reason: expect.stringMatching(reason) })]);
});

test("a run that is stopped ends even if there is no memory left to add up its zones", async () => {
  const simulation = new Simulation({ ...CLIQUES, ask: { target: 4 }, endsInOrder: true });
  simulation.coordinator.run.proofs.store = () => {
    throw new RangeError("Array buffer allocation failed");
  };
  await simulation.play(() => simulation.requests("packZone").length > 10);
  expect(simulation.failures).toHaveLength(1);
});

test("where no kernel could hold the core, zones that are cut through every clique still end with the optimum", async () => {
  const simulation = new Simulation({ ...CLIQUES, zones: range(6 * COUNT).map((u) => u % 4) });
  simulation.coordinator.run.zones.fitsKernel = () => false;
  await simulation.play();
  expect([simulation.requests("joinZones").length > 0, simulation.requests("relaxByAscent").length]).toEqual([true, 0]);
});
