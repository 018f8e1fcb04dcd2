import { fitsKernel } from "../kernel/capacity.js";
import type { Parameters } from "../parameters.js";
import { between, inStages, type Stages } from "../stages.js";
import { communitiesOf } from "./communities.js";
import { GreedyClique } from "./greedy-clique.js";
import { coreSize, type OrderedGraph, type Zoning } from "./ordered.js";

/**
 * Of the greedy cliques from anchors all over the graph that are not small, the share that lie in several zones.
 * Each counts by its anchor's edges.
 */
function crossingShare(graph: OrderedGraph, zoneOf: Uint16Array, tuning: Parameters["zoning"]): number {
  const greedy = new GreedyClique(graph);
  const core = coreSize(graph, tuning.smallClique - 1);
  let [found, crossing] = [0, 0];
  for (let v = core - 1; v >= 0; v -= Math.ceil(core / tuning.sampledAnchors)) {
    const last = graph.starts[v + 1] - graph.starts[v] - 1;
    // The cliques through the last edges are those that the zones were made from.
    const size = last < 0 ? 0 : greedy.through(v, last >> 1, tuning.largeClique);
    if (size < tuning.smallClique) continue;
    found += last;
    crossing += last * Number(greedy.members.subarray(0, size).some((u) => zoneOf[u] !== zoneOf[v]));
  }
  return crossing / Math.max(1, found);
}

/** Undefined for a graph that is small, or whose cliques all overlap in one dense core. Such a graph is best solved whole. */
export function* zoningOf(graph: OrderedGraph, tuning: Parameters["zoning"]): Stages<Zoning | undefined> {
  const total = graph.edges + tuning.vertexWeight * graph.vertices;
  if (total < tuning.leastTotal) return undefined;
  const mergedWeight = Math.min(tuning.heaviest, Math.max(tuning.mergedWeight, tuning.mergedShare * total));
  const groups = yield* between(0, 0.95, communitiesOf(graph, tuning, mergedWeight));

  // A heavy group is a zone, and the others fill zones in turn.
  const weights: number[] = [];
  const zoneOfGroup = new Uint16Array(graph.vertices);
  for (let group = 0, filling = -1; group < graph.vertices; group++) {
    const weight = groups.weight[group];
    if (weight === 0) continue;
    const isAlone = weight >= tuning.zoneWeight;
    if (!isAlone && !(weights[filling] < tuning.zoneWeight)) filling = weights.push(0) - 1;
    zoneOfGroup[group] = isAlone ? weights.push(0) - 1 : filling;
    weights[zoneOfGroup[group]] += weight;
  }

  const descending = [...weights.keys()].sort((a, b) => weights[b] - weights[a]);
  const places = new Uint16Array(weights.length);
  for (const [place, zone] of descending.entries()) places[zone] = place;
  const zoneOf = new Uint16Array(new SharedArrayBuffer(2 * graph.vertices));
  const name = (v: number): void => {
    zoneOf[v] = places[zoneOfGroup[groups.of(v)]];
  };
  yield* between(0.95, 1, inStages(graph.starts, name));
  const isLopsided = weights[descending[0]] > tuning.mostInOne * total;
  if (fitsKernel(graph, 0) && (isLopsided || crossingShare(graph, zoneOf, tuning) > tuning.mostCrossing))
    return undefined;
  return { zoneOf, weights: descending.map((zone) => weights[zone]) };
}
