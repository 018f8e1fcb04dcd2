import type { Parameters } from "../parameters.js";
import { between, inStages, type Stages } from "../stages.js";
import { communitiesOf } from "./communities.js";
import type { OrderedGraph, Zoning } from "./ordered.js";

/** Undefined for a graph that is small, or that is mostly one community. Such a graph is best solved whole. */
export function* zoningOf(graph: OrderedGraph, tuning: Parameters["zoning"]): Stages<Zoning | undefined> {
  const total = graph.edges + tuning.vertexWeight * graph.vertices;
  if (total < tuning.leastTotal) return undefined;
  const groups = yield* between(0, 0.95, communitiesOf(graph, tuning));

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
  if (Math.max(...weights) > tuning.largestShare * total) return undefined;

  const descending = [...weights.keys()].sort((a, b) => weights[b] - weights[a]);
  const places = new Uint16Array(weights.length);
  for (const [place, zone] of descending.entries()) places[zone] = place;
  const zoneOf = new Uint16Array(new SharedArrayBuffer(2 * graph.vertices));
  const name = (v: number): void => {
    zoneOf[v] = places[zoneOfGroup[groups.of(v)]];
  };
  yield* between(0.95, 1, inStages(graph.starts, name));
  return { zoneOf, weights: descending.map((zone) => weights[zone]) };
}
