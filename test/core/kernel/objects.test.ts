import { expect, test } from "vitest";
import { eachClique, listCliques } from "../../../core/graph/cliques.js";
import { Ascent, tightRows } from "../../../core/kernel/ascent.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { Cover } from "../../../core/kernel/cover.js";
import type { Kernel } from "../../../core/kernel/kernel.js";
import { Point } from "../../../core/kernel/point.js";
import { CliqueSearch } from "../../../core/kernel/search.js";
import { Tableau } from "../../../core/kernel/tableau.js";
import { ZeroHalfFinder } from "../../../core/kernel/zero-half.js";
import { Tightener } from "../../../core/lp/tightener.js";
import { LevelPool } from "../../../core/rows/level-pool.js";
import { Tree } from "../../../core/tree/tree.js";
import { randomGraph, range } from "../../support/graphs.js";
import { cliquesAbove, kernelOf, ordered, poolOf, sweep, workspaceOf } from "./support.js";

const GRAPH = ordered(randomGraph(40, 0.5, 3));

/** Uses one object of each kind, and yields what each call gives. */
function* work(kernel: Kernel, level: number): Generator<unknown> {
  kernel.loaded.load(0);
  const search = new CliqueSearch(kernel.loaded);
  const point = new Point(kernel.variables);
  const cover = new Cover(kernel.variables);
  const pool = poolOf(kernel, [], level);
  const [ascent, tableau, finder] = [new Ascent(pool), new Tableau(pool), new ZeroHalfFinder(pool)];
  cover.reset(level, [], 1e6);
  for (const round of range(5)) {
    const { cliques } = search.sweep(point, { goal: "fractional", level }, UNINTERRUPTED);
    yield cliques;
    yield search.tabu(point, { level, steps: 200, seeds: cover }, UNINTERRUPTED);
    yield search.list(point, { level, slack: 0.5 }, UNINTERRUPTED);
    yield cover.add(cliques);
    yield [cover.satisfy(10, 100, UNINTERRUPTED), cover.policy()];
    yield pool.addCliques(cliques);
    yield [ascent.advance(point, Infinity, UNINTERRUPTED), point.removed()];
    yield* finder.cuts(point, tightRows(ascent.duals()), 100);
    yield tableau.addRows(range(pool.size));
    yield [tableau.solve([2 * round + 1], Infinity, () => false), tableau.takeSolution()];
    yield tableau.save([2 * round + 1])?.(20, Infinity);
  }
}

test("objects that share a kernel give what they give alone", () => {
  const levels = [2, 3, 4];
  const alone = levels.map((level) => [...work(kernelOf(GRAPH), level)]);
  const kernel = kernelOf(GRAPH);
  const workers = levels.map((level) => work(kernel, level));
  for (const step of range(Math.max(...alone.map(({ length }) => length)))) {
    expect(workers.map((worker) => worker.next().value)).toEqual(alone.map((results) => results[step]));
  }
});

test("the same calls count the same work", () => {
  const [first, second] = range(2).map(() => {
    const { kernel, meter } = workspaceOf(GRAPH);
    return Array.from(work(kernel, 3), () => meter.seconds);
  });
  expect(first).toEqual(second);
  expect(new Set(first).size).toBeGreaterThan(0.8 * first.length);
});

test("a long search reports its work as it goes, so that a control can stop it by the meter", () => {
  const { kernel, meter } = workspaceOf(ordered(randomGraph(250, 0.9, 1)));
  const control = { ...UNINTERRUPTED, shouldStop: () => meter.seconds > 0.02 };
  const { finished, cliques } = sweep(kernel, { goal: "largest", level: 0 }, control);
  expect([finished, [...eachClique(cliques)].length > 0]).toEqual([false, true]);
  expect(meter.seconds).toBeLessThan(0.03);
});

test("a tree and a tightener that go from level to level use the same memory", async () => {
  const graph = ordered(randomGraph(16, 0.5, 3));
  const workspace = workspaceOf(graph);
  const { kernel } = workspace;
  const pool = new LevelPool(workspace);
  const [tree, tightener] = [new Tree(workspace), new Tightener(workspace, pool)];
  const cliques = listCliques(cliquesAbove(graph, 1));
  // The allocator hands out ascending addresses, so a new point shows how much has been taken.
  const top = () => new Point(kernel.variables).presence.byteOffset;
  const taken = async (rounds: number) => {
    const before = top();
    for (const round of range(rounds)) {
      const level = 1 + (round % 3);
      await tree.explore(0, [], { level, budget: 4 }, UNINTERRUPTED);
      pool.clear();
      pool.setLevel(level);
      pool.addCliques(cliques);
      tightener.begin();
      tightener.advance(Infinity, UNINTERRUPTED);
    }
    return top() - before;
  };
  await taken(30);
  // A list may still reach a new length, but one more pool would take 4 KiB for its hash table alone.
  expect(await taken(30)).toBeLessThan(4096);
});
