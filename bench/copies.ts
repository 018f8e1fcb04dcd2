import { writeFile } from "node:fs/promises";
import type { Graph } from "../app/index.js";
import { randomSource } from "../test/support/graphs.js";

const inOrder = (length: number): Uint32Array => Uint32Array.from({ length }, (_, i) => i);

function permutation(length: number, seed: number): Uint32Array {
  const random = randomSource(seed);
  const ids = inOrder(length);
  for (let i = length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [ids[i], ids[j]] = [ids[j], ids[i]];
  }
  return ids;
}

function* lines({ vertices, offsets, neighbours }: Graph, ids: Uint32Array): Generator<string> {
  for (let base = 0; base < ids.length; base += vertices) {
    let text = "";
    for (let v = 0; v < vertices; v++) {
      for (let at = offsets[v]; at < offsets[v + 1] && neighbours[at] < v; at++) {
        text += `${ids[base + v]} ${ids[base + neighbours[at]]}\n`;
      }
      if (text.length < 1 << 20) continue;
      yield text;
      text = "";
    }
    yield text;
  }
}

/** Writes disjoint copies of a graph as one edge list, with the ids of all of them shuffled together. */
export function writeCopies(graph: Graph, copies: number, path: string): Promise<void> {
  return writeFile(path, lines(graph, permutation(copies * graph.vertices, copies)));
}

/** Writes a graph as an edge list, with ids in the order of its vertices. */
export function writeEdges(graph: Graph, path: string): Promise<void> {
  return writeFile(path, lines(graph, inOrder(graph.vertices)));
}
