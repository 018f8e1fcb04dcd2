import { expect, test } from "vitest";
import { innerOf, type OrderedGraph } from "../../../core/graph/ordered.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import type { Kernel } from "../../../core/kernel/kernel.js";
import type { SweepRequest } from "../../../core/kernel/search.js";
import { cliqueNumber, maximalCliques, neighbourSets } from "../../support/brute-force.js";
import {
  communityGraph,
  edgesOf,
  forGraphs,
  graphOf,
  graphWhere,
  randomGraph,
  randomSource,
  range,
  smallGraphs,
} from "../../support/graphs.js";
import { cliquesIn, countLeft, expectCuts, kernelOf, ordered, someVertices, sweep } from "./support.js";

/** For each vertex, the size of the largest clique left that ends with it. */
function largestByAnchor(graph: OrderedGraph, policy: number[]): number[] {
  const largest = range(graph.vertices).fill(0);
  for (const clique of maximalCliques(graph, policy)) {
    for (const [place, v] of clique.entries()) largest[v] = Math.max(largest[v], place + 1);
  }
  return largest;
}

/** The same for one anchor, in graphs with too many cliques to list. */
function largestAt(graph: OrderedGraph, anchor: number, policy: number[]): number {
  const outside = range(graph.vertices).filter((v) => v >= anchor || !neighbourSets(graph)[anchor].has(v));
  return policy.includes(anchor) ? 0 : 1 + cliqueNumber(graph, [...outside, ...policy]);
}

/** Asks for exactly the anchor's largest size, which leaves the bounds no room for error, and then for one more. */
function expectAnchorExact(kernel: Kernel, anchor: number, policy: number[]): void {
  const size = largestAt(kernel.graph, anchor, policy);
  const search = (level: number) =>
    sweep(kernel, { goal: "integer", level, shard: { first: anchor, stride: kernel.graph.vertices } });
  kernel.scratch.setPolicy(policy);
  expect(search(size)).toMatchObject({ finished: true, clear: true });
  if (size === 0) return;
  const cuts = expectCuts(kernel.graph, search(size - 1).cliques);
  expect(
    cuts.map((cut) =>
      countLeft(
        cut.filter((v) => v <= anchor),
        policy,
      ),
    ),
  ).toEqual([size]);
}

function expectExact(kernel: Kernel, policy: number[], size: number): void {
  kernel.scratch.setPolicy(policy);
  expect(sweep(kernel, { goal: "integer", level: size })).toMatchObject({ finished: true, clear: true });
  const found = sweep(kernel, { goal: "integer", level: size - 1, maxCliques: 1 });
  expect(expectCuts(kernel.graph, found.cliques).map((clique) => countLeft(clique, policy))).toEqual([size]);
}

test("a shard gives one maximal cut for each of its anchors that has a clique above the level", () => {
  forGraphs(smallGraphs(26), 400, (input, { random, below }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, random() / 2, random);
    const largest = largestByAnchor(graph, policy);
    const level = below(Math.max(0, ...largest) + 2);
    const stride = 1 + below(4);
    const kernel = kernelOf(graph);
    kernel.scratch.setPolicy(policy);
    for (const first of range(stride)) {
      const found = sweep(kernel, { goal: "integer", level, shard: { first, stride } });
      const anchors = range(graph.vertices).filter((v) => v % stride === first && largest[v] > level);
      const cuts = expectCuts(graph, found.cliques);
      expect(found).toMatchObject({ finished: true, clear: anchors.length === 0, level });
      expect(cuts).toHaveLength(anchors.length);
      for (const [place, cut] of cuts.entries()) {
        expect(cut).toContain(anchors[place]);
        expect(countLeft(cut, policy)).toBeGreaterThan(level);
      }
    }
  });
});

test("the shards of a search for the largest clique reach the clique number between them", () => {
  forGraphs(smallGraphs(45), 300, (input, { random, below }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, random() / 3, random);
    const size = cliqueNumber(graph, policy);
    const level = below(size + 2);
    const stride = 1 + below(3);
    const kernel = kernelOf(graph);
    kernel.scratch.setPolicy(policy);
    const reached = range(stride).map((first) => {
      const found = sweep(kernel, { goal: "largest", level, shard: { first, stride } });
      const sizes = expectCuts(graph, found.cliques).map((clique) => countLeft(clique, policy));
      expect(found).toMatchObject({ finished: true, clear: true, level: sizes.at(-1) ?? level });
      return found.level;
    });
    expect(Math.max(...reached)).toBe(Math.max(level, size));
  });
});

test("a search from level 0 that gets no further than its quick start has a clique for the level that it reports", () => {
  for (const seed of range(30)) {
    const graph = ordered(randomGraph(60, 0.1, seed));
    const { search, scratch } = kernelOf(graph);
    const { cliques, level } = search.largest(scratch, { level: 0, shard: { first: 60, stride: 1 } }, UNINTERRUPTED);
    expect(cliquesIn(cliques).at(-1) ?? []).toHaveLength(level);
  }
});

test("a search from level 0 ends with a largest clique, and gives maximal ones where nothing is removed", () => {
  forGraphs(smallGraphs(45), 300, (input, { random }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, random() < 0.5 ? 0 : random(), random);
    const kernel = kernelOf(graph);
    kernel.scratch.setPolicy(policy);
    const found = kernel.search.largest(kernel.scratch, { level: 0 }, UNINTERRUPTED);
    // Greedy cliques take no removed vertex, so under a policy they are maximal only in what it leaves.
    const cliques = policy.length === 0 ? expectCuts(graph, found.cliques) : cliquesIn(found.cliques);
    const sizes = cliques.map((clique) => countLeft(clique, policy));
    expect(found).toMatchObject({ finished: true, clear: true, level: cliqueNumber(graph, policy) });
    expect(sizes.at(-1) ?? 0).toBe(found.level);
  });
});

test("an anchor whose matrix was given up at a high level still yields its cliques at a lower one", () => {
  forGraphs(smallGraphs(30, 10), 100, (input, { below }) => {
    const graph = ordered(input);
    const largest = largestByAnchor(graph, []);
    const kernel = kernelOf(graph);
    for (let level = graph.degeneracy; level >= 0; level -= 1 + below(3)) {
      const cuts = expectCuts(graph, sweep(kernel, { goal: "integer", level, oneLevel: true }).cliques);
      expect(cuts).toHaveLength(largest.filter((size) => size > level).length);
    }
  });
});

test("what a kernel remembers of earlier policies, points and levels never hides a clique", () => {
  forGraphs(smallGraphs(24, 8), 120, (input, { random, below }) => {
    const graph = ordered(input);
    const kernel = kernelOf(graph);
    let policy = someVertices(graph, 0.4, random);
    for (const _ of range(25)) {
      const oneLevel = random() >= 0.5;
      policy = [...policy.filter(() => random() < 0.8), ...someVertices(graph, 0.06, random)];
      const largest = largestByAnchor(graph, policy);
      const level = Math.max(0, Math.max(...largest) + 1 - below(3));
      const goal = (["integer", "integer", "fractional", "largest"] as const)[below(4)];
      const stride = 1 + below(2);
      const first = below(stride);
      const best = Math.max(level, ...largest.filter((_, v) => v % stride === first));
      kernel.scratch.setPolicy(policy);
      const found = sweep(kernel, { goal, level, oneLevel, shard: { first, stride } });
      if (goal === "largest") expect(found.level).toBeGreaterThanOrEqual(best);
      else expect(found.clear).toBe(best === level);
    }
  });
});

test("nor does it when vertices are given back one by one, between sweeps", () => {
  forGraphs(smallGraphs(24, 8), 120, (input, { random, below }) => {
    const graph = ordered(input);
    const kernel = kernelOf(graph);
    let policy = someVertices(graph, 0.6, random);
    const level = Math.max(1, ...largestByAnchor(graph, policy));
    kernel.scratch.setPolicy(policy);
    expect(sweep(kernel, { goal: "integer", level }).clear).toBe(true);
    for (const v of [...policy]) {
      const others = policy.filter((u) => u !== v);
      const needless = Math.max(...largestByAnchor(graph, others)) <= level;
      expect(kernel.search.trim(kernel.scratch, level, [v], UNINTERRUPTED).needless).toEqual(needless ? [v] : []);
      if (needless) policy = others;
      const lower = level - below(2);
      const isClear = Math.max(...largestByAnchor(graph, policy)) <= lower;
      expect(sweep(kernel, { goal: "integer", level: lower }).clear).toBe(isClear);
    }
  });
});

test("cuts are maximal where hubs have far more neighbours than the other members", () => {
  for (const seed of range(3)) {
    const communities = communityGraph(400, 300, 7, seed);
    const spokes = range(400).flatMap((v) =>
      [400, 401].filter((hub) => (v + hub) % 9 > 0).map((hub) => [v, hub] as const),
    );
    const graph = ordered(graphOf(402, [...edgesOf(communities), ...spokes, [400, 401]]));
    const { cliques } = sweep(kernelOf(graph), { goal: "integer", level: 2 });
    expect(expectCuts(graph, cliques).length).toBeGreaterThan(200);
  }
});

test("the bounds of the search never prune an anchor's largest clique in dense graphs", () => {
  forGraphs(smallGraphs(56, 36), 60, (input, { random }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, 0.1, random);
    const kernel = kernelOf(graph);
    for (const anchor of range(graph.vertices)) expectAnchorExact(kernel, anchor, policy);
  });
});

test.for([
  [64, 130, 0.65],
  [128, 330, 0.48],
  [256, 900, 0.33],
])("neighbourhoods wider than %i vertices are searched exactly", ([width, vertices, density]) => {
  const graph = ordered(randomGraph(vertices, density, width));
  const random = randomSource(width);
  const kernel = kernelOf(graph);
  const wide = range(vertices).filter((v) => innerOf(graph, v).length > width);
  expect(wide.length).toBeGreaterThan(10);
  for (const first of wide.slice(-10)) {
    const policy = first % 2 === 0 ? [] : someVertices(graph, 0.2, random).filter((v) => v !== first);
    expectAnchorExact(kernel, first, policy);
  }
});

test.for([15, 30, 60, 90])(
  "the join of %i five-cycles, which colouring overrates, has twice that clique number",
  (cycles) => {
    const apart = (u: number, v: number) => Math.floor(u / 5) !== Math.floor(v / 5);
    const graph = ordered(graphWhere(5 * cycles, (u, v) => apart(u, v) || v - u === 1 || v - u === 4));
    expectExact(kernelOf(graph), [], 2 * cycles);
  },
);

function resumeToTheEnd(kernel: Kernel, request: SweepRequest, control): { cliques: number[][]; parts: number } {
  const cliques: number[][] = [];
  for (let first = 0, parts = 1; ; parts++) {
    const found = sweep(kernel, { ...request, shard: { first, stride: 1 } }, control);
    cliques.push(...cliquesIn(found.cliques));
    if (found.finished) return { cliques, parts };
    first = found.next;
  }
}

const HARD = ordered(randomGraph(170, 0.8, 7));
const largestOf = (graph: OrderedGraph) => sweep(kernelOf(graph), { goal: "largest", level: 0 }).level;

test.for(["shouldStop", "shouldPause", "maxCliques"])(
  "a sweep cut short by %s resumes and misses no anchor",
  (cause) => {
    const request = { goal: "integer", level: largestOf(HARD) - 2 } as const;
    const whole = cliquesIn(sweep(kernelOf(HARD), request).cliques);
    const kernel = kernelOf(HARD);
    let asked = 0;
    // Ever rarer, so that an anchor that is started again gets to its end.
    const control = { ...UNINTERRUPTED, [cause]: () => Number.isInteger(Math.sqrt(++asked)) };
    const maxCliques = cause === "maxCliques" ? 1 : undefined;
    const { cliques, parts } = resumeToTheEnd(kernel, { ...request, maxCliques }, control);
    expect(parts).toBeGreaterThan(2);
    expect(new Set(cliques.map(String))).toEqual(new Set(whole.map(String)));
  },
);

test("a search that is stopped or runs out of nodes claims nothing, then or later", () => {
  const size = largestOf(HARD);
  const kernel = kernelOf(HARD);
  const limited = sweep(kernel, { goal: "integer", level: size, nodesPerAnchor: 2 });
  expect(limited).toMatchObject({ finished: true, clear: false });
  sweep(kernel, { goal: "integer", level: size - 1, nodesPerAnchor: 2 });
  const stopped = { ...UNINTERRUPTED, shouldStop: () => true };
  expect(sweep(kernel, { goal: "integer", level: size }, stopped).finished).toBe(false);
  for (const first of range(HARD.vertices))
    sweep(kernel, { goal: "integer", level: size - 1, shard: { first, stride: 1 } }, stopped);
  expectExact(kernel, [], size);
});
