import { coreSize, isInnerOf, type OrderedGraph } from "./ordered.js";

/** After this many outer candidates in a row that are not adjacent, the rest are not tried. */
const MOST_MISSES = 3;

/** Finds a clique through an edge, in the graph's own lists and with no kernel. */
export class GreedyClique {
  /** The last one found, in no order. */
  readonly members: Uint32Array;
  private readonly common: Uint32Array;

  constructor(private readonly graph: OrderedGraph) {
    this.members = new Uint32Array(graph.degeneracy + 1);
    this.common = new Uint32Array(graph.degeneracy);
  }

  /** From an anchor and its inner neighbour at a place. Returns the size, which is `enough` at most. */
  through(anchor: number, place: number, enough: number): number {
    const { graph, common, members } = this;
    const { starts, inner } = graph;
    const start = starts[anchor];
    const u = inner[start + place];
    for (let i = 0; i < place; i++) common[i] = inner[start + i];
    let count = this.narrow(u, place);
    // A hub comes early in the list, so the rest of its clique lies further out.
    for (
      let at = start + place + 1, misses = 0;
      at < starts[anchor + 1] && count < enough && misses < MOST_MISSES;
      at++
    ) {
      misses = isInnerOf(graph, inner[at], u) ? 0 : misses + 1;
      if (misses === 0) common[count++] = inner[at];
    }
    members[0] = anchor;
    members[1] = u;
    let size = 2;
    for (; size < enough && count > 0; size++) {
      members[size] = common[--count];
      count = this.narrow(members[size], count);
    }
    return size;
  }

  /** Keeps those of the first `count` common neighbours that are inner neighbours of u, and returns their number. */
  private narrow(u: number, count: number): number {
    const { starts, inner } = this.graph;
    const { common } = this;
    let kept = 0;
    for (let i = 0, at = starts[u], end = starts[u + 1]; i < count && at < end; i++) {
      const wanted = common[i];
      while (at < end && inner[at] < wanted) at++;
      if (at < end && inner[at] === wanted) common[kept++] = wanted;
    }
    return kept;
  }
}

/** The largest of the greedy cliques from some anchors, spread over the deepest core. It ascends. */
export function greedyClique(graph: OrderedGraph, anchors: number): Uint32Array {
  const size = coreSize(graph, graph.degeneracy);
  const greedy = new GreedyClique(graph);
  let best = new Uint32Array(0);
  for (let anchor = size - 1; anchor >= 0; anchor -= Math.ceil(size / anchors)) {
    const last = graph.starts[anchor + 1] - graph.starts[anchor] - 1;
    const found = last < 0 ? 0 : greedy.through(anchor, last, graph.degeneracy + 1);
    if (found > best.length) best = greedy.members.slice(0, found).sort();
  }
  return best;
}
