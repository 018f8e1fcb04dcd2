import { Span, span } from "./memory";

/**
 * Vertices are numbered from the deepest core outwards, so every core is a prefix, and a vertex has at most
 * `degeneracy` neighbours with a lower number: its inner neighbours. The caller fills the arrays.
 */
@unmanaged
export class Graph {
  /** Only this prefix of the vertices has its neighbours in memory. */
  public loaded: i32 = 0;
  public readonly offsets: Span<i32> = span<i32>(this.vertices + 1);
  public readonly innerDegree: Span<i32> = span<i32>(this.vertices);
  public readonly neighbours: Span<i32>;

  public constructor(
    readonly vertices: i32,
    edges: i32,
    readonly degeneracy: i32,
  ) {
    this.neighbours = span<i32>(2 * edges);
  }

  @inline
  neighboursOf(v: i32): Span<i32> {
    return this.neighbours.from(this.offsets[v]);
  }

  @inline
  degree(v: i32): i32 {
    return this.offsets[v + 1] - this.offsets[v];
  }
}
