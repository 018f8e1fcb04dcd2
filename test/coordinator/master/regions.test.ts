import fc from "fast-check";
import { expect, test } from "vitest";
import { boundRegion } from "../../../branch-node/region-bound.js";
import { Master } from "../../../coordinator/master/master.js";
import { sumOf } from "../../../core/certificate/sum.js";
import { eachClique, listCliques, NO_CLIQUES } from "../../../core/graph/cliques.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { BoundRegion, Region, RegionBound, SplitIntoRegions, toBytes, toWords } from "../../../proto/index.js";
import { fromPiece } from "../../../proto/pieces.js";
import { checkerOf } from "../../core/certificate/support.js";
import { cliquesAbove, costOf, ordered, randomCosts, unitCosts, workspaceOf } from "../../core/kernel/support.js";
import { cliqueNumber, levelCost } from "../../support/brute-force.js";
import {
  completeGraph,
  cycleGraph,
  disjointUnion,
  edgesOf,
  graphOf,
  petersenGraph,
  randomSource,
  range,
  seededInFull,
  seeds,
  smallGraphs,
} from "../../support/graphs.js";

async function split(graph, costs, level, regionSize = 1) {
  const workspace = workspaceOf(graph, costs);
  const root = new Master(workspace);
  const batches = [listCliques(cliquesAbove(graph, level))];
  const assignment = { ...UNINTERRUPTED, ...workspace, newCuts: async () => batches.pop() ?? NO_CLIQUES, stream() {} };
  const question = { level, budget: 1e12 };
  const { answer } = await root.split(new SplitIntoRegions({ question, size: regionSize }), assignment);
  return { regions: answer.regions, bound: answer.relaxed.bound };
}

async function boundOf(workspace, region, question, control) {
  const task = { ...control, ...workspace };
  return (await boundRegion(new BoundRegion({ region, question }), task)).answer;
}

const regionOf = (vertices, least = 0, cliques = []) =>
  new Region({ vertices, cliques: toBytes(listCliques(cliques)), bound: new RegionBound({ least }) });

test("a split's regions are disjoint, and their first bounds add up to what the relaxation shows", async () => {
  const property = fc.asyncProperty(smallGraphs(13, 4), seeds, async (input, seed) => {
    const random = randomSource(seed);
    const graph = ordered(input);
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random, 5);
    const level = Math.floor(random() * cliqueNumber(graph));
    const optimum = levelCost(graph, level, { costs });
    if (optimum === Infinity) return;
    const { regions, bound } = await split(graph, costs, level, 1 + Math.floor(random() * 9));
    const removable = regions.flatMap(({ vertices }) => vertices.filter((v) => costs[v] < Infinity));
    expect(new Set(removable).size).toBe(removable.length);
    for (const { vertices, cliques } of regions) {
      for (const clique of eachClique(toWords(cliques))) expect(vertices).toEqual(expect.arrayContaining([...clique]));
    }
    const shares = regions.flatMap(({ bound: { least, proof } }) => (least ? { least, proof: fromPiece(proof) } : []));
    const total = shares.reduce((sum, { least }) => sum + least, 0);
    expect(checkerOf(graph, costs).check(sumOf(shares), [], { level, budget: total - 1 })).toEqual([]);
    expect(total).toBeLessThanOrEqual(optimum);
    expect(total).toBeGreaterThanOrEqual(0.99 * bound);
  });
  await fc.assert(property, seededInFull(200));
});

test("a row that a split cuts through costs its hubs' region nothing", async () => {
  const edges = "01 02 03 13 46 47 48 56 57 67 68 78".split(" ").map(([u, v]) => [Number(u), Number(v)] as const);
  const graph = ordered(graphOf(9, edges));
  const { regions } = await split(graph, unitCosts(graph), 1);
  expect(regions.reduce((sum, { bound }) => sum + bound.least, 0)).toBe(5);
});

test("communities that only a hub joins are regions apart, and those that need no tree are settled at once", async () => {
  const parts = disjointUnion(petersenGraph(), petersenGraph(), completeGraph(4), cycleGraph(6));
  const hub = parts.vertices;
  // Its two leaves make it certain to go.
  const spokes = [0, 10, 20, 24, hub + 1, hub + 2].map((v) => [hub, v] as const);
  const graph = ordered(graphOf(hub + 3, [...edgesOf(parts), ...spokes]));
  const { regions } = await split(graph, unitCosts(graph), 1);
  const open = regions.filter(({ bound }) => !bound.settled);
  expect(open.filter(({ bound }) => bound.least === 5).map(({ vertices }) => vertices.length)).toEqual([10, 10]);
  expect(regions[0].bound.least).toBeGreaterThanOrEqual(4);
  expect(regions[0].bound.best.policy).toHaveLength(regions[0].bound.least);
});

test("a region's bound rises to the cost of its own graph, with a proof in the whole graph's numbers", async () => {
  let proofs = 0;
  const property = fc.asyncProperty(smallGraphs(14, 4), seeds, async (input, seed) => {
    const random = randomSource(seed);
    const graph = ordered(input);
    const costs = random() < 0.5 ? unitCosts(graph) : randomCosts(graph, random, random() < 0.5 ? 5 : 1e9);
    const vertices = range(graph.vertices).filter(() => random() < 0.8);
    const outside = range(graph.vertices).filter((v) => !vertices.includes(v));
    const level = Math.floor(random() * cliqueNumber(graph, outside));
    const optimum = levelCost(graph, level, { costs: costs.map((cost, v) => (outside.includes(v) ? 0 : cost)) });
    if (optimum === Infinity || optimum === 0) return;
    const known = cliquesAbove(graph, level).filter((clique) =>
      clique.every((v) => vertices.includes(v) && random() < 0.9),
    );
    const region = regionOf(vertices, 0, known);
    const bound = await boundOf(workspaceOf(graph, costs), region, { level, budget: 1e12 }, UNINTERRUPTED);
    expect(bound).toMatchObject({ least: optimum, settled: true });
    expect(costOf(bound.best.policy, costs)).toBe(optimum);
    expect(cliqueNumber(graph, [...outside, ...bound.best.policy])).toBeLessThanOrEqual(level);
    const proof = fromPiece(bound.proof);
    expect(checkerOf(graph, costs).check(proof, [], { level, budget: optimum - 1 })).toEqual([]);
    expect(vertices).toEqual(expect.arrayContaining([...eachClique(proof.cliques)].flatMap((clique) => [...clique])));
    proofs++;
  });
  await fc.assert(property, seededInFull(120));
  expect(proofs).toBeGreaterThan(60);
});

test("a region's bound stops where it is enough, or where time is out", async () => {
  const workspace = workspaceOf(ordered(petersenGraph()));
  const raise = (budget, control) => boundOf(workspace, regionOf(range(10), 2), { level: 1, budget }, control);
  expect(await raise(3, UNINTERRUPTED)).toMatchObject({ least: 4, settled: false });
  const late = { shouldStop: () => false, shouldPause: () => true };
  expect(await raise(9, late)).toMatchObject({ least: 2, settled: false, proof: null });
});

test("a region that protected vertices block passes any budget at once", async () => {
  const workspace = workspaceOf(ordered(completeGraph(3)), Float64Array.of(1, Infinity, Infinity));
  const bound = await boundOf(workspace, regionOf(range(3)), { level: 1, budget: 1e12 }, UNINTERRUPTED);
  expect(bound.least).toBe(1e12 + 1);
});

test("a region whose cuts are not its own cliques is refused", async () => {
  const workspace = workspaceOf(ordered(completeGraph(4)));
  const stray = regionOf([0, 1, 2], 0, [[1, 3]]);
  await expect(boundOf(workspace, stray, { level: 1, budget: 9 }, UNINTERRUPTED)).rejects.toThrow(/not a clique of/);
});
