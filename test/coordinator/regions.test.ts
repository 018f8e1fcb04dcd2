import { expect, test } from "vitest";
import { Regions } from "../../coordinator/methods/level/regions.js";
import { OPEN, SUM, step } from "../../core/certificate/proof.js";
import { sumOf } from "../../core/certificate/sum.js";
import { Candidate, Piece, Point, Region, RegionBound, type Report } from "../../proto/index.js";
import { decodePiece, fromPiece, toPiece } from "../../proto/pieces.js";
import { circulantGraph, disjointUnion, petersenGraph, randomSource, range } from "../support/graphs.js";
import { altered, costsOfLevels, fruitless, noRoundingCuts, type Scenario, Simulation } from "./support.js";

const STORM = { drop: 0.15, repeat: 0.2, delay: 0.2, stop: 0.15 };

/** Side by side, so that each level's cost is the sum of theirs. */
function communities(...parts): Pick<Scenario, "graph" | "cheapest"> {
  const costs = parts.map((part) => costsOfLevels(part));
  const cheapest = range(14).map((level) => costs.reduce((sum, each) => sum + (each[level] ?? 0), 0));
  return { graph: disjointUnion(...parts), cheapest };
}

const THREE = communities(...range(3).map(petersenGraph));

/** The tree and the rounding cuts get nowhere, so only the regions can close the gap. `change` may replace their answers. */
function withoutTree(scenario: Scenario, change?: (bound: RegionBound, report: Report) => Uint8Array | undefined) {
  const simulation = new Simulation(scenario);
  const sums = [];
  simulation.coordinator.run.proofs.store = (_, piece) => void sums.push(decodePiece(piece));
  simulation.bus.intercept = (report) => {
    if (report.tightened) return [noRoundingCuts(report)];
    if (report.explored) return [fruitless(report)];
    const changed = report.regionBound && change?.(report.regionBound, report);
    return changed ? [changed] : undefined;
  };
  return { simulation, sums };
}

test("regions alone prove the least cost of communities, while messages are lost, repeated and late", async () => {
  for (const seed of range(12)) {
    const random = randomSource(seed);
    const parts = [petersenGraph(), petersenGraph(), ...range(2).map((i) => circulantGraph(11, 0.4, seed + 99 * i))];
    const scenario = communities(...parts);
    const ask = random() < 0.5 ? { target: 1 } : { budget: scenario.cheapest[1] - 1 };
    const staff = { heuristic: 1, branch: 2 + (seed & 1) };
    const { simulation, sums } = withoutTree({ ...scenario, ask, seed, staff, weather: STORM });
    await simulation.play();
    expect(simulation.logged).toEqual([]);
    expect(sums.at(-1).steps[0].kind).toBe(SUM);
  }
});

test("the regions' policies together become the incumbent, with no heuristic's report to wake the run", async () => {
  const { simulation } = withoutTree({ ...THREE, ask: { target: 1 }, staff: { heuristic: 0, branch: 2 } });
  await simulation.play();
  expect(simulation.goal.upper).toBe(18);
});

test("a run that is stopped within a pass keeps the regions' bounds that it has checked", async () => {
  const { simulation, sums } = withoutTree({ ...THREE, ask: { target: 1 }, staff: { heuristic: 1, branch: 1 } });
  await simulation.play(() => simulation.coordinator.run.treeNodes > 0);
  expect(simulation.goal.lower).toBe(16);
  expect(sums).toHaveLength(1);
});

test.for([
  [1, false],
  [3, true],
] as const)("whether %d Petersen graphs are sparse enough to be split: %s", async ([count, split]) => {
  const { simulation } = withoutTree({ ...communities(...range(count).map(petersenGraph)), ask: { target: 1 } });
  await simulation.play(() => simulation.clock.now > 20);
  expect(simulation.requests("splitIntoRegions").length > 0).toBe(split);
});

const answer = (report: Report, fields) =>
  altered(report, {
    regionBound: new RegionBound({ ...report.regionBound, ...fields }),
  });

test.for<[string, RegExp, (bound: RegionBound, earlier?: RegionBound) => object | undefined]>([
  ["is above its proof", /does not pass the budget/, ({ least }) => ({ least: least + 1 })],
  ["is not whole", /malformed/, ({ least }) => ({ least: least - 0.5 })],
  ["has no proof", /has no proof/, () => ({ proof: null })],
  ["has an open proof", /left open/, () => ({ proof: new Piece({ steps: [step(OPEN)] }) })],
  [
    "is a sum itself",
    /malformed/,
    ({ least, proof }) => ({ proof: toPiece(sumOf([{ least, proof: fromPiece(proof) }])) }),
  ],
  ["has another region's proof", /clique leaves its region/, (_, earlier) => earlier && { proof: earlier.proof }],
  ["has a policy outside it", /policy leaves its region/, () => ({ best: new Candidate({ policy: range(30) }) })],
])("a region's bound that %s is dropped and logged, and the solve ends right", async ([, reason, lie]) => {
  let earlier: RegionBound | undefined;
  let told = false;
  const { simulation } = withoutTree({ ...THREE, ask: { budget: 17 } }, (bound, report) => {
    const fields = !told && bound.proof && lie(bound, earlier);
    if (bound.proof) earlier = bound;
    told ||= Boolean(fields);
    return fields ? answer(report, fields) : undefined;
  });
  await simulation.play();
  expect(simulation.logged).toEqual([expect.objectContaining({ reason: expect.stringMatching(reason) })]);
});

test("regions that get nowhere cause no warning, and leave the work to the tree", async () => {
  const simulation = new Simulation({ ...THREE, ask: { budget: 17 } });
  let ignored = 0;
  simulation.bus.intercept = (report, { boundRegion }) => {
    if (report.tightened) return [noRoundingCuts(report)];
    if (report.explored && ignored < 6) return [fruitless(report)];
    if (!boundRegion) return undefined;
    ignored++;
    return [altered(report, { regionBound: boundRegion.region.bound })];
  };
  await simulation.play();
  expect(simulation.logged).toEqual([]);
  expect(ignored).toBeGreaterThanOrEqual(6);
});

test("a split whose regions overlap is refused", () => {
  const { run } = new Simulation({ ...THREE, ask: { budget: 17 } }).coordinator;
  const regions = [range(3), [2, 5]].map((vertices) => new Region({ vertices, bound: new RegionBound() }));
  expect(() => new Regions(run, 1, regions, new Point())).toThrow(/share a vertex/);
});

test("a proof that would make the sum too large is not taken, and ends its region's work", async () => {
  const proven: [Region, RegionBound][] = [];
  const { simulation } = withoutTree({ ...THREE, ask: { budget: 17 } }, (bound, { task }) => {
    if (bound.proof) proven.push([simulation.bus.sent.get(task).task.boundRegion.region, bound]);
    return undefined;
  });
  await simulation.play();
  const [[{ vertices }, bound]] = proven;
  const regions = new Regions(
    simulation.coordinator.run,
    1,
    [new Region({ vertices, bound: new RegionBound() })],
    new Point(),
  );
  regions.raise(regions.states[0], bound, 10);
  expect([regions.total, regions.states[0].status]).toEqual([0, "outgrown"]);
});
