import { expect, test } from "vitest";
import { Tightened } from "../../proto/index.js";
import { decodePiece } from "../../proto/pieces.js";
import { linkedRings, petersenGraph, range } from "../support/graphs.js";
import { altered, fruitless, type Scenario, Simulation } from "./support.js";

const RINGS = 8;
const rings = (seed: number) => ({ graph: linkedRings(RINGS, seed), cheapest: [5 * RINGS, 3 * RINGS, 0] });

/** Neither the tree nor the regions get anywhere. `change` may replace the answers with cuts. */
function withoutTrees(scenario: Scenario, change?: (tightened: Tightened) => Tightened | undefined) {
  const simulation = new Simulation(scenario);
  const pieces = [];
  simulation.coordinator.run.proofs.store = (_, piece) => void pieces.push(decodePiece(piece));
  simulation.bus.intercept = (report, { explore, boundRegion }) => {
    if (explore) return [fruitless(report)];
    if (boundRegion) return [altered(report, { regionBound: boundRegion.region.bound })];
    const tightened = report.tightened && change?.(report.tightened);
    return tightened ? [altered(report, { tightened })] : undefined;
  };
  return { simulation, pieces };
}

test("zero-half cuts alone prove the least cost of linked rings, while messages are lost, repeated and late", async () => {
  for (const seed of range(8)) {
    const ask = seed & 1 ? { target: 1 } : { budget: 3 * RINGS - 1 };
    const weather = { drop: 0.15, repeat: 0.2, delay: 0.2, stop: 0.15 };
    const { simulation, pieces } = withoutTrees({ ...rings(seed), ask, seed, weather });
    await simulation.play();
    expect(simulation.logged).toEqual([]);
    expect(pieces.at(-1).steps[0].cuts.length).toBeGreaterThan(0);
  }
});

test("a leaf with a false zero-half cut is dropped and logged, and the solve ends right", async () => {
  let told = false;
  const { simulation } = withoutTrees({ ...rings(1), ask: { target: 1 } }, (tightened) => {
    const [half] = tightened.proof?.cuts ?? [];
    if (told || !half) return undefined;
    told = true;
    half.rounding.cuts.push(10_000);
    return tightened;
  });
  await simulation.play();
  expect(simulation.logged).toEqual([expect.objectContaining({ reason: expect.stringMatching(/come before it/) })]);
});

const tightenings = (simulation: Simulation) => simulation.requests("tightenRoot").length;
const hasLasted = (simulation: Simulation) => simulation.clock.now > 20;

test("a bound that comes with no proof changes nothing, and once one separator has finished, none is asked again", async () => {
  const boast = () => new Tightened({ bound: 1e9, converged: true });
  const { simulation } = withoutTrees({ ...rings(1), ask: { budget: 3 * RINGS - 1 } }, boast);
  await simulation.play(() => hasLasted(simulation));
  expect([simulation.goal.lower, tightenings(simulation)]).toEqual([1, 2]);
});

test("a dense graph gets no rounding cuts", async () => {
  const { simulation } = withoutTrees({ graph: petersenGraph(), ask: { target: 1 } });
  await simulation.play(() => hasLasted(simulation));
  expect([hasLasted(simulation), tightenings(simulation)]).toEqual([true, 0]);
});

test("every separator cuts the root, and the tree proves the cost with cuts that it did not find", async () => {
  const simulation = new Simulation({ ...rings(1), ask: { target: 1 }, staff: { separator: 3 } });
  const { run } = simulation.coordinator;
  const [pieces, workers] = [[], new Set()];
  run.proofs.store = (_, piece) => void pieces.push(decodePiece(piece));
  simulation.bus.intercept = (report, { explore, boundRegion, poolLeaves }) => {
    if (explore && poolLeaves === 0) return [fruitless(report)];
    if (boundRegion) return [altered(report, { regionBound: boundRegion.region.bound })];
    // The leaf keeps its rows and shows nothing, so that only the tree can raise the bound.
    for (const leaf of report.tightened?.proof?.steps ?? []) leaf.multipliers.fill(0);
    if (report.tightened) workers.add(report.worker);
    return report.tightened && [altered(report, {})];
  };
  await simulation.play();
  expect(workers.size).toBe(3);
  expect(simulation.goal.proof.tree).toBeGreaterThan(0);
  expect(pieces.some(({ steps }) => steps.some(({ cuts }) => cuts.length > 0))).toBe(true);
});

test("the tree waits for cuts while their bound is far off, and goes on when the last separator leaves", async () => {
  const scenario = { graph: linkedRings(40, 1), cheapest: [200, 120, 0], ask: { target: 1 } };
  const { simulation } = withoutTrees(scenario, () => new Tightened({ bound: 100 }));
  const { clock, bus } = simulation;
  const explorations = [];
  await simulation.play(() => {
    if (clock.now < 2 * (explorations.length + 1)) return false;
    if (explorations.push(simulation.requests("explore").length) === 2) bus.staff("separator", 0);
    return explorations.length === 3;
  });
  expect(explorations[1]).toBe(explorations[0]);
  expect(explorations[2]).toBeGreaterThan(explorations[1]);
});
