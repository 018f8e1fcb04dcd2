import { permutation, randomFrom } from "../../core/random.js";
import { Communities, famous } from "./communities.js";
import type { Model, Pass } from "./model.js";

/** The share of the edges, beyond a spanning tree's, that lie within communities. The others are ties to the famous. */
const WITHIN_COMMUNITIES = 0.8;
const STREAMS = { communities: 0, links: 1, ties: 2, labels: 3 };

/**
 * A connected graph of exactly so many edges, with power-law degrees and overlapping communities that hold cliques.
 * `edges` must lie between those of a tree and those of the complete graph.
 */
export function social(vertices: number, edges: number, seed: number): Model {
  const spare = edges - (vertices - 1);
  const communities = new Communities(randomFrom(seed, STREAMS.communities), vertices, WITHIN_COMMUNITIES * spare);
  const labels = permutation(randomFrom(seed, STREAMS.labels), vertices);

  /** Each call lists a vertex's distinct links within communities, and marks them with the vertex in `linkedTo`. */
  const linker = (linkedTo: Uint32Array): ((v: number) => number[]) => {
    const random = randomFrom(seed, STREAMS.links);
    let left = spare;
    return (v) => {
      const links: number[] = [];
      communities.eachLink(v, random, (u) => {
        if (linkedTo[u] === v || left === 0) return;
        linkedTo[u] = v;
        links.push(u);
        left--;
      });
      return links;
    };
  };

  // Every vertex but the first has an edge to an earlier one, which connects the graph. Further ties are optional.
  let owed = 0;
  for (let v = 1, linksOf = linker(new Uint32Array(vertices)); v < vertices; v++) {
    owed += Math.max(1, linksOf(v).length);
  }

  const pass = (): Pass => {
    const random = randomFrom(seed, STREAMS.ties);
    const linkedTo = new Uint32Array(vertices);
    const linksOf = linker(linkedTo);
    let optional = edges - owed;
    let room = (vertices * (vertices - 1)) / 2 - owed;
    return (v, emit) => {
      if (v === 0) return;
      const links = linksOf(v);
      const least = Math.max(1, links.length);
      const wish = Math.round((-Math.log(1 - random()) * optional) / (vertices - v));
      room -= v - least;
      const ties = Math.max(optional - room, Math.min(wish, optional, v - least));
      optional -= ties;
      while (links.length < least + ties) {
        let u = famous(random, v);
        while (linkedTo[u] === v) u = (u + 1) % v;
        linkedTo[u] = v;
        links.push(u);
      }
      for (const u of links) emit(labels[u], labels[v]);
    };
  };
  return { recipe: `social -n ${vertices} -m ${edges} --seed ${seed}`, vertices, edges, pass };
}
