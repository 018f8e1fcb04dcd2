import { betweenness } from "./graph/betweenness.js";
import { endsOf } from "./graph/ordered.js";
import type { Ordering } from "./graph/ordering.js";
import { inputOf } from "./graph/unordering.js";
import type { Parameters } from "./parameters.js";
import type { Definition } from "./problem.js";
import { randomFrom } from "./random.js";
import { between, type Stages } from "./stages.js";

export const RULES = ["degree", "coreness", "betweenness"] as const;
export type Rule = (typeof RULES)[number];

export interface Scores {
  /** By ordered number. The higher goes first. */
  readonly values: ArrayLike<number>;
  readonly sampled: boolean;
}

function* betweennessOf(ordering: Ordering, { edgesWalked, leastSources }: Parameters["betweenness"]): Stages<Scores> {
  const { vertices, edges } = ordering.graph;
  const count = Math.max(leastSources, Math.floor(edgesWalked / (edges + vertices)));
  const random = randomFrom(0);
  const sources = new Set<number>();
  while (sources.size < Math.min(count, vertices))
    sources.add(count < vertices ? Math.floor(random() * vertices) : sources.size);
  const graph = yield* between(0, 0.05, inputOf(ordering));
  const scores = yield* between(0.05, 1, betweenness(graph, [...sources]));
  // Sums that differ only by rounding are a tie.
  return { values: Float32Array.from(ordering.original, (v) => scores[v]), sampled: count < vertices };
}

export function* scoresFor(rule: Rule, ordering: Ordering, parameters: Parameters): Stages<Scores> {
  const { degrees, coreSizes, vertices } = ordering.graph;
  if (rule === "betweenness") return yield* betweennessOf(ordering, parameters.betweenness);
  if (rule === "degree") return { values: degrees, sampled: false };
  const values = new Uint32Array(vertices);
  for (const [core, size] of coreSizes.entries()) values.fill(core, coreSizes[core + 1] ?? 0, size);
  return { values, sampled: false };
}

/** A score for each variable, and which of two with the same goes first. */
export interface Ranking {
  readonly scores: ArrayLike<number>;
  before(u: number, v: number): number;
}

/** Ties go to the higher degree. An edge ranks as the lower of its ends, and then as the higher. */
export function rankingOf(scores: ArrayLike<number>, { graph, original }: Ordering, { kind }: Definition): Ranking {
  const before = (u: number, v: number): number =>
    scores[v] - scores[u] || graph.degrees[v] - graph.degrees[u] || original[u] - original[v];
  if (kind !== "edges") return { scores, before };
  const ends = (edge: number): number[] => endsOf(graph, edge).sort(before);
  return {
    scores: new Float64Array(graph.edges).map((_, edge) => scores[ends(edge)[1]]),
    before: (a, b) => before(ends(a)[1], ends(b)[1]) || before(ends(a)[0], ends(b)[0]),
  };
}

/** Goes down the ranking, and takes each variable that the budget still has room for. */
export function topWithin({ scores, before }: Ranking, costs: Float64Array, budget: number): number[] {
  const policy: number[] = [];
  let left = budget;
  // Sorting all of a huge graph would take long, so the best are taken in batches, each no larger than can be needed.
  for (let open = Uint32Array.from(costs.keys()).filter((v) => costs[v] <= left); open.length > 0; ) {
    const least = Float64Array.from(open, (v) => scores[v]).sort()[Math.max(0, open.length - left)];
    for (const v of open.filter((u) => scores[u] >= least).sort((a, b) => scores[b] - scores[a] || before(a, b))) {
      if (costs[v] > left) continue;
      policy.push(v);
      left -= costs[v];
    }
    open = open.filter((v) => scores[v] < least && costs[v] <= left);
  }
  return policy;
}
