import { graphOfEdges } from "./induce.js";
import { coreSize, type OrderedGraph } from "./ordering.js";

// Each reduction keeps the numbering and every clique larger than the level, and drops edges that lie in
// none. The result says nothing about cliques of the level's size or less.

/** Another round is run while the last one dropped this share of the edges. */
const WORTHWHILE = 0.05;

/** The graph with only the edges to inner neighbours that `keep` marks, by their place in `neighbours`. */
function subgraph(graph: OrderedGraph, keep: Uint8Array): OrderedGraph {
  return graphOfEdges(graph.vertices, (visit) => {
    for (let v = 0; v < graph.vertices; v++) {
      for (let at = graph.offsets[v], end = at + graph.innerDegree[v]; at < end; at++) {
        if (keep[at]) visit(v, graph.neighbours[at]);
      }
    }
  });
}

function induced(graph: OrderedGraph, stays: (v: number) => boolean): OrderedGraph {
  const keep = new Uint8Array(graph.neighbours.length);
  for (let v = 0; v < graph.vertices; v++) {
    if (!stays(v)) continue;
    for (let at = graph.offsets[v], end = at + graph.innerDegree[v]; at < end; at++) {
      keep[at] = Number(stays(graph.neighbours[at]));
    }
  }
  return subgraph(graph, keep);
}

/** Isolates the vertices of coreness below the level. */
export function reduceByCore(graph: OrderedGraph, level: number): OrderedGraph {
  const size = coreSize(graph, level);
  return induced(graph, (v) => v < size);
}

/** Drops the edges with fewer than `level` − 1 common neighbours. */
export function reduceByTriangles(graph: OrderedGraph, level: number): OrderedGraph {
  const { vertices, offsets, neighbours, innerDegree } = graph;
  const triangles = new Uint32Array(neighbours.length);
  const edgeTo = new Int32Array(vertices).fill(-1);
  for (let v = 0; v < vertices; v++) {
    const end = offsets[v] + innerDegree[v];
    for (let at = offsets[v]; at < end; at++) {
      const u = neighbours[at];
      for (let far = offsets[u], last = far + innerDegree[u]; far < last; far++) {
        const closing = edgeTo[neighbours[far]];
        if (closing < offsets[v]) continue;
        triangles[at]++;
        triangles[far]++;
        triangles[closing]++;
      }
      edgeTo[u] = at;
    }
  }
  const keep = new Uint8Array(neighbours.length);
  for (let at = 0; at < keep.length; at++) keep[at] = Number(triangles[at] >= level - 1);
  return subgraph(graph, keep);
}

/** A proper colouring of the first `size` vertices, each taking the least colour that is free. */
export function colourGreedily(graph: OrderedGraph, size: number): Uint32Array {
  const { offsets, neighbours, innerDegree } = graph;
  const colours = new Uint32Array(size);
  const takenFor = new Int32Array(graph.degeneracy + 2).fill(-1);
  for (let v = 0; v < size; v++) {
    for (let at = offsets[v], end = at + innerDegree[v]; at < end; at++) takenFor[colours[neighbours[at]]] = v;
    while (takenFor[colours[v]] === v) colours[v]++;
  }
  return colours;
}

/** Isolates the vertices whose neighbours take fewer than `level` colours. */
export function reduceByColours(graph: OrderedGraph, level: number): OrderedGraph {
  const { vertices, offsets, neighbours } = graph;
  const colours = colourGreedily(graph, vertices);
  const seenBy = new Int32Array(graph.degeneracy + 2).fill(-1);
  const seen = new Uint32Array(vertices);
  for (let v = 0; v < vertices; v++) {
    for (let at = offsets[v]; at < offsets[v + 1]; at++) {
      const colour = colours[neighbours[at]];
      if (seenBy[colour] !== v) seen[v]++;
      seenBy[colour] = v;
    }
  }
  return induced(graph, (v) => seen[v] >= level);
}

/** Applies all the reductions for as long as that pays. */
export function reduceGraph(graph: OrderedGraph, level: number): OrderedGraph {
  let reduced = reduceByCore(graph, level);
  for (let before = Infinity; reduced.edges < (1 - WORTHWHILE) * before; ) {
    before = reduced.edges;
    reduced = reduceByTriangles(reduceByColours(reduced, level), level);
  }
  return reduced;
}
