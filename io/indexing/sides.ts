import type { Stages } from "../../core/stages.js";

/** How many vertices are the first end of some edge, how many the second, and how many both. */
export interface Sides {
  readonly first: number;
  readonly second: number;
  readonly both: number;
}

/** `chunks` have each edge's two vertices side by side. */
export function* sidesOf(chunks: readonly Int32Array[], vertices: number): Stages<Sides> {
  const seenAs = new Uint8Array(vertices);
  for (const [done, pairs] of chunks.entries()) {
    mark(seenAs, pairs);
    yield done / chunks.length;
  }
  const counts = new Uint32Array(4);
  for (let v = 0; v < vertices; v++) counts[seenAs[v]]++;
  return { first: counts[1] + counts[3], second: counts[2] + counts[3], both: counts[3] };
}

function mark(seenAs: Uint8Array, pairs: Int32Array): void {
  for (let at = 0; at < pairs.length; at += 2) {
    if (pairs[at] === pairs[at + 1]) continue;
    seenAs[pairs[at]] |= 1;
    seenAs[pairs[at + 1]] |= 2;
  }
}
