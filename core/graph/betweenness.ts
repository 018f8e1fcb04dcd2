import type { Stages } from "../stages.js";
import type { Adjacency } from "./adjacency.js";

const VERTICES_A_STAGE = 2 ** 12;

/** Brandes's algorithm, from one source at a time. */
class Paths {
  private readonly distance: Int32Array;
  private readonly count: Float64Array;
  /** For each vertex: one plus the paths from the source that go on through it, over the paths that reach it. */
  private readonly share: Float64Array;
  private readonly queue: Uint32Array;
  private reached = 0;

  constructor(
    private readonly graph: Adjacency,
    private readonly scores: Float64Array,
  ) {
    this.distance = new Int32Array(graph.vertices).fill(-1);
    this.count = new Float64Array(graph.vertices);
    this.share = new Float64Array(graph.vertices);
    this.queue = new Uint32Array(graph.vertices);
  }

  *from(source: number): Generator<void> {
    const { distance, queue } = this;
    for (let at = 0; at < this.reached; at++) distance[queue[at]] = -1;
    [queue[0], distance[source], this.count[source], this.reached] = [source, 0, 1, 1];
    for (let at = 0; at < this.reached; yield) at = this.spread(at);
    for (let end = this.reached; end > 1; yield) end = this.gather(end);
  }

  private spread(first: number): number {
    const { distance, count, queue } = this;
    const { offsets, neighbours } = this.graph;
    let { reached } = this;
    let at = first;
    for (; at < reached && at < first + VERTICES_A_STAGE; at++) {
      const v = queue[at];
      const next = distance[v] + 1;
      for (let i = offsets[v], end = offsets[v + 1]; i < end; i++) {
        const u = neighbours[i];
        if (distance[u] < 0) {
          distance[u] = next;
          count[u] = count[v];
          queue[reached++] = u;
        } else if (distance[u] === next) count[u] += count[v];
      }
    }
    this.reached = reached;
    return at;
  }

  private gather(end: number): number {
    const { distance, count, share, queue, scores } = this;
    const { offsets, neighbours } = this.graph;
    const first = Math.max(1, end - VERTICES_A_STAGE);
    for (let at = end - 1; at >= first; at--) {
      const v = queue[at];
      const next = distance[v] + 1;
      let onward = 0;
      for (let i = offsets[v], last = offsets[v + 1]; i < last; i++)
        if (distance[neighbours[i]] === next) onward += share[neighbours[i]];
      // On a long lattice the paths outnumber what a double holds, and such a vertex gets nothing from this source.
      scores[v] += onward * count[v] || 0;
      share[v] = 1 / count[v] + onward;
    }
    return first;
  }
}

/** For each vertex, its share of the shortest paths from the sources to all others. With every source, that is twice its betweenness. */
export function* betweenness(graph: Adjacency, sources: readonly number[]): Stages<Float64Array> {
  const scores = new Float64Array(graph.vertices);
  const paths = new Paths(graph, scores);
  for (const [done, source] of sources.entries()) for (const _ of paths.from(source)) yield done / sources.length;
  return scores;
}
