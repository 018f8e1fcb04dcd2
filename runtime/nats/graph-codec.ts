// A graph as 32-bit numbers: the vertex count, each vertex's inner degree, then each vertex's inner neighbours.

import { sharedArray } from "../../core/graph/adjacency.js";
import { type OrderedGraph, orderedGraphOf } from "../../core/graph/ordered.js";
import { RejectedMessage, toBytes, toWords } from "../../proto/index.js";

export function packGraph({ vertices, edges, starts, inner }: OrderedGraph): Uint8Array {
  const words = new Uint32Array(1 + vertices + edges);
  words[0] = vertices;
  for (let v = 0; v < vertices; v++) words[1 + v] = starts[v + 1] - starts[v];
  words.set(inner, 1 + vertices);
  return toBytes(words);
}

function damaged(): RejectedMessage {
  return new RejectedMessage("the stored graph is damaged");
}

/** The result lies in shared memory. Throws a `RejectedMessage` unless the bytes are a graph. */
export function unpackGraph(bytes: Uint8Array): OrderedGraph {
  const words = toWords(bytes);
  if (words.length === 0 || words[0] >= words.length) throw damaged();
  const vertices = words[0];
  const starts = sharedArray(vertices + 1);
  const inner = sharedArray(words.length - 1 - vertices);
  inner.set(words.subarray(1 + vertices));
  for (let v = 0; v < vertices; v++) {
    const end = starts[v] + words[1 + v];
    if (end > inner.length) throw damaged();
    for (let at = starts[v], previous = -1; at < end; previous = inner[at++]) {
      if (inner[at] <= previous || inner[at] >= v) throw damaged();
    }
    starts[v + 1] = end;
  }
  if (starts[vertices] !== inner.length) throw damaged();
  return orderedGraphOf(starts, inner);
}
