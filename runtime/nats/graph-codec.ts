// A graph as 32-bit numbers: the vertex count, each vertex's inner degree, then each vertex's inner neighbours.
// That lists every edge once.

import { sharedArray } from "../../core/graph/adjacency.js";
import { type OrderedGraph, withCores } from "../../core/graph/ordering.js";
import { RejectedMessage, toBytes, toWords } from "../../proto/index.js";

export function packGraph({ vertices, edges, offsets, neighbours, innerDegree }: OrderedGraph): Uint8Array {
  const words = new Uint32Array(1 + vertices + edges);
  words[0] = vertices;
  words.set(innerDegree, 1);
  let to = 1 + vertices;
  for (let v = 0; v < vertices; v++) {
    for (let at = offsets[v], end = at + innerDegree[v]; at < end; at++) words[to++] = neighbours[at];
  }
  return toBytes(words);
}

function damaged(): RejectedMessage {
  return new RejectedMessage("the stored graph is damaged");
}

/** Also checks that the lists use up `inner`, and that each ascends and stays below its vertex. */
function offsetsOf(innerDegree: Uint32Array, inner: Uint32Array): Uint32Array {
  const offsets = sharedArray(innerDegree.length + 1);
  let at = 0;
  for (let v = 0; v < innerDegree.length; v++) {
    const end = at + innerDegree[v];
    if (end > inner.length) throw damaged();
    offsets[v + 1] = innerDegree[v];
    for (let previous = -1; at < end; previous = inner[at++]) {
      if (inner[at] <= previous || inner[at] >= v) throw damaged();
      offsets[inner[at] + 1]++;
    }
  }
  if (at !== inner.length) throw damaged();
  for (let v = 0; v < innerDegree.length; v++) offsets[v + 1] += offsets[v];
  return offsets;
}

/** The result lies in shared memory. Throws a `RejectedMessage` unless the bytes are a graph. */
export function unpackGraph(bytes: Uint8Array): OrderedGraph {
  const words = toWords(bytes);
  if (words.length === 0 || words[0] >= words.length) throw damaged();
  const vertices = words[0];
  const innerDegree = sharedArray(vertices);
  innerDegree.set(words.subarray(1, 1 + vertices));
  const inner = words.subarray(1 + vertices);
  const offsets = offsetsOf(innerDegree, inner);

  // A vertex gets its inner neighbours before any later vertex adds itself, so every list ends up sorted.
  const neighbours = sharedArray(2 * inner.length);
  const next = new Uint32Array(offsets);
  for (let v = 0, at = 0; v < vertices; v++) {
    for (const end = at + innerDegree[v]; at < end; at++) {
      neighbours[next[v]++] = inner[at];
      neighbours[next[inner[at]]++] = v;
    }
  }
  return withCores({ vertices, edges: inner.length, offsets, neighbours }, innerDegree);
}
