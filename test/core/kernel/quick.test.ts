import { expect, test } from "vitest";
import { DisjointCliques } from "../../../core/certificate/disjoint.js";
import { isDense } from "../../../core/graph/density.js";
import { orderGraph } from "../../../core/graph/ordering.js";
import { UNINTERRUPTED } from "../../../core/kernel/control.js";
import { Cover } from "../../../core/kernel/cover.js";
import { PARAMETERS } from "../../../core/parameters.js";
import { Pack, toWords } from "../../../proto/index.js";
import { pack } from "../../../separator-node/pack.js";
import { cliqueNumber, isClique } from "../../support/brute-force.js";
import {
  completeGraph,
  disjointUnion,
  forGraphs,
  graphOf,
  randomGraph,
  range,
  smallGraphs,
} from "../../support/graphs.js";
import {
  cliquesIn,
  countLeft,
  expectCuts,
  kernelOf,
  ordered,
  quickLargest,
  randomPoint,
  someVertices,
  tabuSearch,
  workspaceOf,
} from "./support.js";

test("tabu search gives maximal cliques that violate the point, at one level after another", () => {
  let cuts = 0;
  forGraphs(smallGraphs(150), 80, (input, { random, below }) => {
    const graph = ordered(input);
    const kernel = kernelOf(graph);
    const levels = range(4).map(() => below(graph.degeneracy + 1) >> below(4));
    for (const level of levels.filter((each) => isDense(graph, each, PARAMETERS.kernel))) {
      const { point, weigh } = randomPoint(graph, random);
      kernel.scratch.set(point);
      const found = expectCuts(graph, tabuSearch(kernel, { level, steps: 300, maxCliques: 5, margin: 0.05 }));
      expect(found.length).toBeLessThanOrEqual(5);
      for (const cut of found) expect(weigh(cut)).toBeGreaterThan(level + 0.05);
      cuts += found.length;
    }
  });
  expect(cuts).toBeGreaterThan(0);
});

test.for([
  [64, 2],
  [600, 2],
  [1500, 3],
  [900, 30],
])("tabu search takes the most present vertex of each part, of %i vertices in parts of %i", ([vertices, part]) => {
  const pairs = range(vertices).flatMap((v) => range(v - (v % part)).map((u) => [u, v] as const));
  const { graph, rank } = orderGraph(graphOf(vertices, pairs));
  const kernel = kernelOf(graph);
  const lesser = range(vertices).filter((v) => v % part > 0);
  kernel.scratch.set({ variables: lesser.map((v) => rank[v]), values: lesser.map(() => 0.25) });
  const level = vertices / part - 1;
  const found = tabuSearch(kernel, { level, steps: 2 * vertices, maxCliques: 1, margin: 0.9 });
  const best = range(level + 1).map((i) => rank[i * part]);
  expect(cliquesIn(found)).toEqual([best.sort((a, b) => a - b)]);
});

test("the quick search gives ever larger cliques, and the size of the last", () => {
  forGraphs(smallGraphs(90), 400, (input, { random, below }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, random() / 3, random);
    const level = below(4);
    const kernel = kernelOf(graph);
    kernel.scratch.setPolicy(policy);
    const { cliques, size } = quickLargest(kernel, level, 500);
    const sizes = [level, ...cliquesIn(cliques).map((clique) => countLeft(clique, policy))];
    expect(cliquesIn(cliques).filter((clique) => !isClique(graph, clique))).toEqual([]);
    expect(sizes).toEqual([...new Set(sizes)].sort((a, b) => a - b));
    expect(size).toBe(sizes.at(-1));
  });
});

test.for([1, 2, 3])("the quick search reaches the clique number of random graph %i", (seed) => {
  const graph = ordered(randomGraph(80, 0.6, seed));
  expect(quickLargest(kernelOf(graph), 0, 20_000).size).toBe(cliqueNumber(graph));
});

test("greedy disjoint cliques pass the level, avoid the policy and join it", () => {
  forGraphs(smallGraphs(40), 200, (input, { random, below }) => {
    const graph = ordered(input);
    const policy = someVertices(graph, 0.2, random);
    const level = below(5);
    const kernel = kernelOf(graph);
    kernel.scratch.setPolicy(policy);
    const cliques = cliquesIn(kernel.search.takeDisjoint(kernel.scratch, level));
    expect(cliques.filter((clique) => clique.length <= level || !isClique(graph, clique))).toEqual([]);
    expect(kernel.scratch.removed().variables).toEqual([...policy, ...cliques.flat()].sort((a, b) => a - b));
  });
});

test("separate complete graphs each give a disjoint clique above the level", () => {
  const kernel = kernelOf(ordered(disjointUnion(...[5, 2, 7, 4].map(completeGraph))));
  expect(
    cliquesIn(kernel.search.takeDisjoint(kernel.scratch, 3))
      .map((clique) => clique.length)
      .sort(),
  ).toEqual([4, 5, 7]);
});

test("tabu search from the local search's cliques gives maximal cliques that the policy leaves above the level", () => {
  let cuts = 0;
  forGraphs(smallGraphs(60, 10), 80, (input, { random, below }) => {
    const graph = ordered(input);
    const level = 1 + below(Math.max(1, cliqueNumber(graph) - 1));
    if (!isDense(graph, level, PARAMETERS.kernel)) return;
    const kernel = kernelOf(graph);
    const cover = new Cover(kernel.variables);
    cover.reset(level, someVertices(graph, 0.1, random), 1000);
    cover.add(tabuSearch(kernel, { level, steps: 100, maxCliques: 5 }));
    cover.complete();
    cover.writeTo(kernel.scratch);
    const found = expectCuts(graph, tabuSearch(kernel, { level, steps: 1000, maxCliques: 8, seeds: cover }));
    for (const cut of found) expect(countLeft(cut, cover.policy())).toBeGreaterThan(level);
    cuts += found.length;
  });
  expect(cuts).toBeGreaterThan(0);
});

test.for([
  [100, 3],
  [2999, 3],
  [3000, 2],
  [6000, 1],
])(
  "of 3,000 separate triangles, a budget of %i is shown to leave %i by little more than it needs",
  async ([budget, left]) => {
    const corners = range(9000).map((v) => [v, v - (v % 3) + ((v + 1) % 3)] as const);
    const workspace = workspaceOf(ordered(graphOf(9000, corners)));
    const { answer } = await pack(new Pack({ budget }), {
      ...UNINTERRUPTED,
      fetchCore: async () => {},
      ...workspace,
    } as never);
    const cliques = cliquesIn(toWords(answer.cliques));
    const disjoint = new DisjointCliques(workspace.problem);
    for (const clique of cliques) disjoint.add(Uint32Array.from(clique));
    expect(disjoint.leastLevel(budget)).toBe(left);
    expect(cliques.length).toBeLessThanOrEqual(budget + 512);
  },
);
