import { Span, span, unset } from "./memory";

// Vertices are numbered from the deepest core outwards, so every core is a prefix, and a vertex has
// at most `degeneracy` neighbours with a lower number: its inner neighbours.

export let vertices: i32 = 0;
export let degeneracy: i32 = 0;
/** Only this prefix of the vertices has its neighbours in memory. */
export let loaded: i32 = 0;
export let offsets: Span<i32> = unset<i32>();
export let neighbours: Span<i32> = unset<i32>();
export let innerDegree: Span<i32> = unset<i32>();
/** What it costs to remove each vertex; infinite where that is not allowed. */
export let cost: Span<f64> = unset<f64>();
/** How much of each vertex is left: 1 when kept, 0 when removed, between them at a fractional point. */
export let presence: Span<f32> = unset<f32>();

export function allocateGraph(vertexCount: i32, edgeCount: i32, maxInnerDegree: i32): void {
  vertices = vertexCount;
  degeneracy = maxInnerDegree;
  offsets = span<i32>(vertices + 1);
  neighbours = span<i32>(2 * edgeCount);
  innerDegree = span<i32>(vertices);
  cost = span<f64>(vertices);
  presence = span<f32>(vertices);
}

export function setLoaded(count: i32): void {
  loaded = count;
}

export function neighboursOf(v: i32): Span<i32> {
  return neighbours.from(offsets[v]);
}

export function degree(v: i32): i32 {
  return offsets[v + 1] - offsets[v];
}
