import fc from "fast-check";
import type { Graph } from "../../core/graph/graph.js";
import { graphFromEdges } from "../../io/builder.js";
import { neighbourSets, type PlainGraph } from "./brute-force.js";

export type Edge = readonly [number, number];

/** Parameters for `fc.assert`. The seed is fixed; TEST_SEED and TEST_RUNS (a factor) look further. */
export function seeded(numRuns: number): { seed: number; numRuns: number } {
  return { seed: Number(process.env.TEST_SEED ?? 1), numRuns: Math.ceil(numRuns * Number(process.env.TEST_RUNS ?? 1)) };
}

/** For a test that counts what its cases met, and so needs them all. */
export function seededInFull(numRuns: number): ReturnType<typeof seeded> {
  return { ...seeded(numRuns), numRuns: Math.max(numRuns, seeded(numRuns).numRuns) };
}

/** Numbers in [0, 1) that depend on the seed alone. */
export function randomSource(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export function shuffled<T>(items: readonly T[], random: () => number): T[] {
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** A graph on vertices 0 to `vertices` − 1, each labelled with its own number. */
export function graphOf(vertices: number, edges: Iterable<Edge>): Graph {
  return graphFromEdges(edges, range(vertices));
}

/** The graph in which u < v are adjacent where `joined` says so. */
export function graphWhere(vertices: number, joined: (u: number, v: number) => boolean): Graph {
  function* edges(): Generator<Edge> {
    for (let v = 0; v < vertices; v++) for (let u = 0; u < v; u++) if (joined(u, v)) yield [u, v];
  }
  return graphOf(vertices, edges());
}

export function edgesOf(graph: PlainGraph): Edge[] {
  return neighbourSets(graph).flatMap((set, u) => [...set].filter((v) => u < v).map((v): Edge => [u, v]));
}

export const completeGraph = (vertices: number): Graph => graphWhere(vertices, () => true);

export const cycleGraph = (vertices: number): Graph =>
  graphWhere(vertices, (u, v) => [1, vertices - 1].includes(Math.abs(u - v)));

/** Its edges need 6 vertices and their relaxation 5, so rounding up its bound does not spare the tree. */
export const petersenGraph = (): Graph =>
  graphOf(
    10,
    range(5).flatMap((v): Edge[] => [
      [v, (v + 1) % 5],
      [v, v + 5],
      [v + 5, ((v + 2) % 5) + 5],
    ]),
  );

export function randomGraph(vertices: number, density: number, seed: number): Graph {
  const random = randomSource(seed);
  return graphWhere(vertices, () => random() < density);
}

/** Overlapping cliques of 2 to `largest` vertices, as in a social network. */
export function communityGraph(vertices: number, cliques: number, largest: number, seed: number): Graph {
  const random = randomSource(seed);
  const edges = range(vertices > 0 ? cliques : 0).flatMap(() => {
    const members = range(2 + Math.floor(random() * (largest - 1))).map(() => Math.floor(vertices * random() ** 1.5));
    return members.flatMap((u) => members.filter((v) => u < v).map((v): Edge => [u, v]));
  });
  return graphOf(vertices, edges);
}

/** Vertices on a ring, joined at some of the distances. Such graphs have wide gaps between bounds and optimum. */
export function circulantGraph(vertices: number, density: number, seed: number): Graph {
  const random = randomSource(seed);
  const joinedAt = range(vertices).map(() => random() < density);
  return graphWhere(vertices, (u, v) => joinedAt[Math.min(v - u, vertices - v + u)]);
}

/** The graphs side by side, numbered in turn. */
/**
 * Rings of five, with random links that make no triangle. Each link has an end among a ring's first, second and fourth
 * vertices, so removing those breaks every edge, and no policy is cheaper.
 */
export function linkedRings(count: number, seed: number): Graph {
  const random = randomSource(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const edges = edgesOf(disjointUnion(...range(count).map(() => cycleGraph(5))));
  const around = (v: number) => edges.flatMap((ends) => (ends.includes(v) ? ends : []));
  for (const _ of range(4 * count)) {
    const [u, v] = [5 * below(count) + [0, 1, 3][below(3)], below(5 * count)];
    const near = around(v);
    if (!around(u).some((w) => near.includes(w))) edges.push([u, v]);
  }
  return graphOf(5 * count, edges);
}

export function disjointUnion(...graphs: Graph[]): Graph {
  let vertices = 0;
  const edges = graphs.flatMap((graph) => {
    const first = vertices;
    vertices += graph.vertices;
    return edgesOf(graph).map(([u, v]): Edge => [first + u, first + v]);
  });
  return graphOf(vertices, edges);
}

/** The graph as a DIMACS file, in which vertex v has the label v + 1. */
export function dimacsText(graph: Graph): string {
  return `p edge ${graph.vertices} ${graph.edges}\n${edgesOf(graph)
    .map(([u, v]) => `e ${u + 1} ${v + 1}\n`)
    .join("")}`;
}

const FAMILIES: Record<string, (vertices: number, density: number, seed: number) => Graph> = {
  random: randomGraph,
  circulant: circulantGraph,
  communities: (n, density, seed) => communityGraph(n, Math.ceil(n * density), Math.min(9, 2 + (n >> 1)), seed),
  components: (n, density, seed) =>
    disjointUnion(randomGraph(n >> 1, density, seed), randomGraph(n - (n >> 1), 0.8, ~seed)),
  uneven: (n, density, seed) => {
    const random = randomSource(seed);
    const pull = range(n).map(random);
    return graphWhere(n, (u, v) => random() < density * (pull[u] + pull[v]));
  },
};

export const seeds = fc.noBias(fc.nat());

/** Graphs of several families and all densities. A failing test prints the recipe and the edges. */
export function smallGraphs(maxVertices = 12, minVertices = 0): fc.Arbitrary<Graph> {
  const recipes = fc.record({
    family: fc.constantFrom(...Object.keys(FAMILIES)),
    vertices: fc.integer({ min: minVertices, max: maxVertices }),
    percent: fc.oneof(fc.integer({ min: 0, max: 100 }), fc.integer({ min: 50, max: 90 })),
    seed: seeds,
  });
  return fc.noBias(recipes).map((recipe) => {
    const graph = FAMILIES[recipe.family](recipe.vertices, recipe.percent / 100, recipe.seed);
    const value = () => JSON.stringify({ ...recipe, edges: graph.edges <= 100 ? edgesOf(graph) : graph.edges });
    return Object.defineProperty(graph, fc.toStringMethod, { value });
  });
}

/** Asserts a property of seeded graphs. `random` serves its other choices, and `below(n)` draws from 0 to n − 1. */
export function forGraphs(
  graphs: fc.Arbitrary<Graph>,
  runs: number,
  check: (graph: Graph, choose: { random: () => number; below: (limit: number) => number }) => void,
): void {
  const property = fc.property(graphs, seeds, (graph, seed) => {
    const random = randomSource(seed);
    check(graph, { random, below: (limit) => Math.floor(random() * limit) });
  });
  fc.assert(property, { ...seeded(runs), endOnFailure: true, includeErrorInReport: true });
}
