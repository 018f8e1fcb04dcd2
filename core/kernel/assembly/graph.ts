import { Span, span } from "./memory";

/**
 * Vertices are numbered from the deepest core outwards, so every core is a prefix, and a vertex has at most
 * `degeneracy` neighbours with a lower number: its inner neighbours. They come first in its list.
 */
@unmanaged
export class Graph {
  /** Only this prefix of the vertices is in memory, with the edges among them. */
  public loaded: i32 = 0;
  readonly offsets: Span<i32> = span<i32>(this.vertices + 1);
  readonly innerDegree: Span<i32> = span<i32>(this.vertices);
  private readonly ends: Span<i32> = span<i32>(this.vertices);
  private readonly neighbours: Span<i32>;

  public constructor(
    readonly vertices: i32,
    arcs: i32,
    readonly degeneracy: i32,
  ) {
    this.neighbours = span<i32>(arcs);
  }

  /** Loads the next `count` vertices. `inner` has their inner neighbours, whose lists lie as far apart as `starts` do. */
  public append(count: i32, starts: Span<i32>, inner: Span<i32>, degrees: Span<i32>): void {
    const ends = this.ends;
    const neighbours = this.neighbours;
    for (let i = 0; i < count; i++) {
      const v = this.loaded++;
      const size = starts[i + 1] - starts[i];
      const given = inner.from(starts[i] - starts[0]);
      const list = this.neighboursOf(v);
      this.innerDegree[v] = size;
      this.offsets[v + 1] = this.offsets[v] + degrees[i];
      ends[v] = this.offsets[v] + size;
      for (let k = 0; k < size; k++) {
        const u = given[k];
        list[k] = u;
        neighbours[ends[u]++] = v;
      }
    }
  }

  @inline
  neighboursOf(v: i32): Span<i32> {
    return this.neighbours.from(this.offsets[v]);
  }

  /** Among the loaded vertices. */
  @inline
  degree(v: i32): i32 {
    return this.ends[v] - this.offsets[v];
  }

  @inline
  wholeDegree(v: i32): i32 {
    return this.offsets[v + 1] - this.offsets[v];
  }
}
