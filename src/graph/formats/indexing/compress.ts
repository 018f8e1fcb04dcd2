import { type Adjacency, sharedArray } from "../../adjacency.js";

/** Each edge once, under its lower end: the higher ends of u are `higher[starts[u]]` up to `higher[starts[u + 1]]`. */
interface Buckets {
  readonly starts: Int32Array;
  readonly higher: Int32Array;
}

// The loops over chunks are functions of their own so that the engine compiles each once, early and whole.

function countByLowerEnd(pairs: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < pairs.length; i += 2) {
    const u = pairs[i];
    const v = pairs[i + 1];
    if (u !== v) counts[Math.min(u, v) + 2]++;
  }
}

function placeByLowerEnd(pairs: Int32Array, next: Int32Array, higher: Int32Array): void {
  for (let i = 0; i < pairs.length; i += 2) {
    const u = pairs[i];
    const v = pairs[i + 1];
    if (u < v) higher[next[u + 1]++] = v;
    else if (v < u) higher[next[v + 1]++] = u;
  }
}

function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

/** A counting sort. Counts sit two places up, so that placing the edges leaves each start where it belongs. */
function sortIntoBuckets(chunks: Int32Array[], vertices: number): Buckets {
  const starts = new Int32Array(vertices + 2);
  for (const chunk of chunks) countByLowerEnd(chunk, starts);
  accumulate(starts);
  const higher = new Int32Array(starts[vertices + 1]);
  for (let chunk = chunks.shift(); chunk; chunk = chunks.shift()) placeByLowerEnd(chunk, starts, higher);
  return { starts, higher };
}

/** Closes up the buckets without their repeats, and leaves the degree of v in `degrees[v + 1]`. */
function dropRepeats({ starts, higher }: Buckets, vertices: number, degrees: Int32Array): void {
  // Pairs of the last bucket that held v and the number of buckets that did: one cache miss serves both.
  const seen = new Int32Array(2 * vertices);
  let kept = 0;
  for (let u = 0, at = 0; u < vertices; u++) {
    starts[u] = kept;
    for (const end = starts[u + 1]; at < end; at++) {
      const v = higher[at];
      if (seen[2 * v] === u + 1) continue;
      seen[2 * v] = u + 1;
      seen[2 * v + 1]++;
      higher[kept++] = v;
    }
    degrees[u + 1] = seen[2 * u + 1] + kept - starts[u];
  }
  starts[vertices] = kept;
}

function isAscending({ starts, higher }: Buckets, vertices: number): boolean {
  for (let u = 0; u < vertices; u++) {
    for (let at = starts[u] + 1, end = starts[u + 1]; at < end; at++) if (higher[at] < higher[at - 1]) return false;
  }
  return true;
}

/**
 * Every list comes out ascending with no comparison sort: the vertices take turns in order, and each appends itself
 * to the lists of its neighbours. By its turn, a vertex's own list holds exactly its lower neighbours.
 */
function fillLists(buckets: Buckets, vertices: number, offsets: Int32Array, neighbours: Int32Array): void {
  const { starts, higher } = buckets;
  // Most files list their edges in order. Copying their buckets then saves half of the scattered writes.
  const ascending = isAscending(buckets, vertices);
  const next = new Int32Array(offsets);
  for (let u = 0; u < vertices; u++) {
    let own = next[u];
    for (let at = starts[u], end = starts[u + 1]; at < end; at++) {
      const v = higher[at];
      neighbours[next[v]++] = u;
      if (ascending) neighbours[own++] = v;
    }
    if (!ascending) for (let at = offsets[u]; at < own; at++) neighbours[next[neighbours[at]]++] = u;
  }
}

/** The same memory as signed integers, which the engine handles without range tests. */
function signed(array: Uint32Array): Int32Array {
  return new Int32Array(array.buffer);
}

/** The adjacency of these pairs of vertices. Empties `chunks` on the way, so that their memory can be reused. */
export function compress(chunks: Int32Array[], vertices: number): { adjacency: Adjacency; repeats: number } {
  const buckets = sortIntoBuckets(chunks, vertices);
  const offsets = sharedArray(vertices + 1);
  dropRepeats(buckets, vertices, signed(offsets));
  accumulate(signed(offsets));
  const edges = buckets.starts[vertices];
  const neighbours = sharedArray(2 * edges);
  fillLists(buckets, vertices, signed(offsets), signed(neighbours));
  return { adjacency: { vertices, edges, offsets, neighbours }, repeats: buckets.higher.length - edges };
}
