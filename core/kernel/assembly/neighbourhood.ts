import { AnyWords, Bits, fill, takeColour, wordsFor } from "./bits";
import { Graph } from "./graph";
import { Host } from "./host";
import { MatrixBuilder } from "./matrix";
import { Span, span, unset } from "./memory";

const BLOCK_WORDS = 1 << 17;

/**
 * The bit matrix of the edges among each anchor's inner neighbours. It does not depend on the policy or the
 * level, and building it costs more than most searches in it, so it is kept while there is room.
 */
@unmanaged
export class Neighbourhoods {
  /** No clique with this anchor is larger; 0 until the anchor has been looked at. */
  readonly ceiling: Span<i32> = span<i32>(this.graph.vertices);
  private readonly builder: MatrixBuilder = new MatrixBuilder(this.host, this.graph);
  private readonly cached: Span<usize> = span<usize>(this.graph.vertices);
  private readonly scratch: Bits = span<u64>(3 * wordsFor(this.graph.degeneracy));
  private cachedWords: i32 = 0;
  private block: Bits = unset<u64>();
  private blockLeft: i32 = 0;

  constructor(
    private readonly host: Host,
    private readonly graph: Graph,
  ) {}

  /** Moves the matrix that was just built to the cache, if there is room. */
  private keep(anchor: i32, length: i32): Bits {
    if (this.cachedWords + length > this.host.tuning.cachedMatrixWords) return this.builder.built;
    if (length > this.blockLeft) {
      this.blockLeft = max(length, BLOCK_WORDS);
      this.block = span<u64>(this.blockLeft);
    }
    const matrix = this.block;
    matrix.copy(this.builder.built, length);
    this.block = this.block.from(length);
    this.blockLeft -= length;
    this.cachedWords += length;
    this.cached[anchor] = matrix.at(0);
    return matrix;
  }

  /** The number of colours that a greedy colouring of `set` takes, counted no further than `limit`. */
  countColours(matrix: Bits, set: Bits, words: i32, limit: i32): i32 {
    const open = this.scratch;
    this.host.count(words * words, 60);
    for (let w = 0; w < words; w++) open[w] = set[w];
    let colours = 0;
    while (colours < limit && takeColour<AnyWords>(matrix, open, open.from(words), open.from(2 * words), words)) {
      colours++;
    }
    return colours;
  }

  /**
   * Valid until the next call. Rows are `wordsFor(innerDegree[anchor])` words long.
   * There may be no matrix if `ceiling[anchor]` is then at most `level`.
   */
  matrixOf(anchor: i32, level: i32, oneLevel: bool): Bits {
    if (this.cached[anchor] != 0) return changetype<Bits>(this.cached[anchor]);
    const size = this.graph.innerDegree[anchor];
    const words = wordsFor(size);
    // Giving up early pays only if the anchor is not asked about again, at a lower level.
    if (!this.builder.build(anchor, oneLevel && this.ceiling[anchor] == 0 ? level : 0)) {
      this.ceiling[anchor] = level;
      return this.builder.built;
    }
    fill(this.scratch, size, words);
    const bound = 1 + this.countColours(this.builder.built, this.scratch, words, size);
    this.ceiling[anchor] = this.ceiling[anchor] == 0 ? bound : min(bound, this.ceiling[anchor]);
    return this.keep(anchor, size * words);
  }
}
