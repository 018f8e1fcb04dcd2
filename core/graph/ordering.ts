import { PARAMETERS, type Parameters } from "../parameters.js";
import { atOnce, between, inStages, type Stages } from "../stages.js";
import type { Adjacency } from "./adjacency.js";
import { type OrderedGraph, orderedGraphOf } from "./ordered.js";
import { peel } from "./peeling.js";
import { AHEAD, readAhead } from "./read-ahead.js";
import { smallestLast } from "./smallest-last.js";
import { zoningOf } from "./zoning.js";

/** A shorter list is sorted by insertion. */
const LONG_LIST = 24;

export interface Ordering {
  readonly graph: OrderedGraph;
  /** The input's number for each ordered vertex. */
  readonly original: Uint32Array;
  /** The ordered number for each of the input's vertices. */
  readonly rank: Uint32Array;
}

export type OrderingParameters = Pick<Parameters, "ordering" | "zoning">;

export function inverseOf(permutation: Uint32Array): Uint32Array {
  const inverse = new Uint32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

function sortList(lists: Uint32Array, start: number, end: number): void {
  if (end - start >= LONG_LIST) {
    lists.subarray(start, end).sort();
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const value = lists[next];
    let at = next;
    for (; at > start && lists[at - 1] > value; at--) lists[at] = lists[at - 1];
    lists[at] = value;
  }
}

function renumber(lists: Uint32Array, from: number, to: number, rank: Uint32Array): void {
  readAhead(rank, lists, from, to);
  for (let at = from; at < to; at++) lists[at] = rank[lists[at]];
}

/** The reverse of a degeneracy order, without zones. */
export function* orderingOf(input: Adjacency, { ordering }: OrderingParameters = PARAMETERS): Stages<Ordering> {
  const order = input.vertices < ordering.shellsFrom ? smallestLast(input).order : undefined;
  const { original, starts, inner, degrees } = yield* between(0, 0.75, peel(input, order));
  const rank = inverseOf(original);
  let renumbered = 0;
  const finishList = (v: number): void => {
    for (; renumbered < starts[v + 1]; renumbered += AHEAD) {
      renumber(inner, renumbered, Math.min(renumbered + AHEAD, inner.length), rank);
    }
    sortList(inner, starts[v], starts[v + 1]);
  };
  yield* between(0.75, 1, inStages(starts, finishList));
  return { graph: orderedGraphOf(starts, inner, degrees), original, rank };
}

/** Adds zones, if the graph is to have any. It does not need the input, whose memory can be freed first. */
export function* withZones(ordering: Ordering, { zoning: tuning }: OrderingParameters = PARAMETERS): Stages<Ordering> {
  const zoning = yield* zoningOf(ordering.graph, tuning);
  return zoning ? { ...ordering, graph: { ...ordering.graph, zoning } } : ordering;
}

export function orderGraph(input: Adjacency, parameters: OrderingParameters = PARAMETERS): Ordering {
  return atOnce(withZones(atOnce(orderingOf(input, parameters)), parameters));
}
