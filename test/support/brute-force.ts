// Slow, plain answers to compare the solver with. Nothing here may import from the product.

/** Each edge is listed at both ends, or at one. */
export type PlainGraph = { readonly vertices: number } & (
  | { readonly offsets: ArrayLike<number>; readonly neighbours: ArrayLike<number> }
  | { readonly starts: ArrayLike<number>; readonly inner: ArrayLike<number> }
);

export interface Prices {
  /** By vertex; 1 where not given. */
  readonly costs?: ArrayLike<number>;
  readonly protect?: Iterable<number>;
}

const MOST_VERTICES = 24;

const knownNeighbours = new WeakMap<PlainGraph, Set<number>[]>();

export function neighbourSets(graph: PlainGraph): Set<number>[] {
  let sets = knownNeighbours.get(graph);
  if (!sets) {
    const [starts, lists] = "inner" in graph ? [graph.starts, graph.inner] : [graph.offsets, graph.neighbours];
    sets = Array.from({ length: graph.vertices }, () => new Set<number>());
    for (let v = 0; v < graph.vertices; v++) {
      for (let at = starts[v]; at < starts[v + 1]; at++) {
        sets[v].add(lists[at]);
        sets[lists[at]].add(v);
      }
    }
    knownNeighbours.set(graph, sets);
  }
  return sets;
}

export function isClique(graph: PlainGraph, vertices: Iterable<number>): boolean {
  const sets = neighbourSets(graph);
  const list = [...vertices];
  return list.every((u, i) => sets[u] !== undefined && list.every((v, j) => j <= i || sets[u].has(v)));
}

export function isMaximalClique(graph: PlainGraph, vertices: Iterable<number>): boolean {
  const list = [...vertices];
  return isClique(graph, list) && !neighbourSets(graph).some((set) => list.every((v) => set.has(v)));
}

/** Every maximal clique of what `removed` leaves, each ascending, by Bron and Kerbosch's method with a pivot. */
export function maximalCliques(graph: PlainGraph, removed: Iterable<number> = []): number[][] {
  const sets = neighbourSets(graph);
  const gone = new Set(removed);
  const cliques: number[][] = [];
  const grow = (clique: number[], candidates: number[], done: number[]) => {
    if (candidates.length === 0) {
      if (done.length === 0 && clique.length > 0) cliques.push(clique.toSorted((a, b) => a - b));
      return;
    }
    const near = (v: number, among: number[]) => among.filter((u) => sets[v].has(u));
    const spared = [...candidates, ...done]
      .map((v) => near(v, candidates))
      .reduce((a, b) => (b.length > a.length ? b : a));
    const open = new Set(candidates);
    const closed = [...done];
    for (const v of candidates.filter((u) => !spared.includes(u))) {
      grow([...clique, v], near(v, [...open]), near(v, closed));
      open.delete(v);
      closed.push(v);
    }
  };
  grow(
    [],
    [...sets.keys()].filter((v) => !gone.has(v)),
    [],
  );
  return cliques;
}

/** The size of the largest clique that `removed` leaves. Greedy colouring is the only bound. */
export function cliqueNumber(graph: PlainGraph, removed: Iterable<number> = []): number {
  const sets = neighbourSets(graph);
  const gone = new Set(removed);
  let best = 0;
  const grow = (size: number, candidates: number[]) => {
    best = Math.max(best, size);
    const classes: number[][] = [];
    for (const v of candidates) {
      const home = classes.find((members) => members.every((u) => !sets[v].has(u)));
      if (home) home.push(v);
      else classes.push([v]);
    }
    const open = classes.flat();
    for (let colours = classes.length; colours > 0; colours--) {
      for (const _ of classes[colours - 1]) {
        if (size + colours <= best) return;
        const near = sets[open.pop() as number];
        grow(
          size + 1,
          open.filter((u) => near.has(u)),
        );
      }
    }
  };
  grow(
    0,
    [...sets.keys()].filter((v) => !gone.has(v)),
  );
  return best;
}

/**
 * Entry t is the cost of the cheapest removal that leaves no clique larger than t, or Infinity if protection
 * allows none, for t from 0 to the clique number. Tries every subset of the vertices.
 */
export function levelCosts(graph: PlainGraph, { costs, protect = [] }: Prices = {}): number[] {
  if (graph.vertices > MOST_VERTICES) throw new RangeError(`Brute force stops at ${MOST_VERTICES} vertices.`);
  const maskOf = (vertices: Iterable<number>) => [...vertices].reduce((mask, v) => mask | (1 << v), 0);
  const near = neighbourSets(graph).map(maskOf);
  const kept = maskOf(protect);
  const all = 2 ** graph.vertices - 1;
  const largest = new Uint8Array(all + 1);
  const price = new Float64Array(all + 1);
  for (let set = 1; set <= all; set++) {
    const v = 31 - Math.clz32(set);
    const rest = set ^ (1 << v);
    largest[set] = Math.max(largest[rest], 1 + largest[rest & near[v]]);
    price[set] = price[rest] + (costs?.[v] ?? 1);
  }
  const cheapest: number[] = Array(largest[all] + 1).fill(Infinity);
  for (let left = 0; left <= all; left++) {
    if ((left & kept) === kept) cheapest[largest[left]] = Math.min(cheapest[largest[left]], price[all ^ left]);
  }
  for (let level = 1; level < cheapest.length; level++)
    cheapest[level] = Math.min(cheapest[level], cheapest[level - 1]);
  return cheapest;
}

/** The cost of the cheapest removal that leaves no clique larger than `level`. */
export function levelCost(graph: PlainGraph, level: number, prices: Prices = {}): number {
  return levelCosts(graph, prices)[level] ?? 0;
}

/** The smallest clique number that a removal within the budget can leave. */
export function interdictionOptimum(graph: PlainGraph, budget: number, prices: Prices = {}): number {
  return levelCosts(graph, prices).findIndex((cost) => cost <= budget);
}
