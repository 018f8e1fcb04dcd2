import { degree, neighboursOf } from "../graph/adjacency.js";
import { coreSize, type OrderedGraph } from "../graph/ordering.js";
import { colourGreedily } from "../graph/reduce.js";

/** Spends the budget on the vertices with the best score for their cost. `onTake` may lower scores. */
function spend(scores: Uint32Array, costs: Float64Array, budget: number, onTake?: (v: number) => void): number[] {
  let cheapest = Infinity;
  let top = 0;
  for (let v = 0; v < scores.length; v++) {
    cheapest = Math.min(cheapest, costs[v]);
    top = Math.max(top, scores[v]);
  }
  const firstIn = new Int32Array(top + 1).fill(-1);
  const after = new Int32Array(scores.length);
  const bucketOf = (v: number): number => Math.floor((scores[v] * cheapest) / costs[v]);
  const file = (v: number): void => {
    const bucket = bucketOf(v);
    after[v] = firstIn[bucket];
    firstIn[bucket] = v;
  };
  for (let v = scores.length - 1; v >= 0; v--) if (costs[v] <= budget) file(v);

  const policy: number[] = [];
  for (let left = budget; top >= 0 && left >= cheapest; ) {
    const v = firstIn[top];
    if (v < 0) {
      top--;
      continue;
    }
    firstIn[top] = after[v];
    if (bucketOf(v) < top) file(v);
    else if (costs[v] <= left) {
      left -= costs[v];
      policy.push(v);
      onTake?.(v);
    }
  }
  return policy;
}

/** Four greedy policies within the budget: by degree, updated degree, coreness and colour class. */
export function greedyBattery(graph: OrderedGraph, costs: Float64Array, budget: number, floor: number): number[][] {
  const size = coreSize(graph, floor);
  const degrees = new Uint32Array(size);
  for (let v = 0; v < size; v++) degrees[v] = degree(graph, v);
  const updated = degrees.slice();
  const lowerNeighbours = (v: number): void => {
    for (const u of neighboursOf(graph, v)) if (u < size) updated[u]--;
  };
  const coreness = new Uint32Array(size);
  for (let core = floor; core <= graph.degeneracy; core++) {
    coreness.fill(core, coreSize(graph, core + 1), coreSize(graph, core));
  }
  return [
    spend(degrees, costs, budget),
    spend(updated, costs, budget, lowerNeighbours),
    spend(coreness, costs, budget),
    // The last classes are the smallest, and each one removed whole lowers the colour bound.
    spend(colourGreedily(graph, size), costs, budget),
  ];
}
