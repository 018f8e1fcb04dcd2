import { scrap } from "./scrap.js";

const FIRST_CHUNK = 2 ** 10;
const LARGEST_CHUNK = 2 ** 22;

/** Pairs of 32-bit integers in chunks, so that growing copies nothing. */
export class PairList {
  private readonly full: Int32Array[] = [];
  private pairsInFull = 0;
  private chunk = new Int32Array(FIRST_CHUNK);
  private used = 0;
  private readonly beforeGrowing?: () => void;

  constructor(beforeGrowing?: () => void) {
    this.beforeGrowing = beforeGrowing;
  }

  get count(): number {
    return this.pairsInFull + this.used / 2;
  }

  add(a: number, b: number): void {
    if (this.used === this.chunk.length) this.grow();
    this.chunk[this.used] = a;
    this.chunk[this.used + 1] = b;
    this.used += 2;
  }

  /** Takes pairs that stand side by side. */
  addAll(pairs: Int32Array): void {
    for (let from = 0; from < pairs.length; ) {
      if (this.used === this.chunk.length) this.grow();
      const part = pairs.subarray(from, from + this.chunk.length - this.used);
      this.chunk.set(part, this.used);
      this.used += part.length;
      from += part.length;
    }
  }

  /** Makes each member x of each pair `values[x]`. */
  replace(values: ArrayLike<number>): void {
    for (const chunk of this.chunks()) for (let i = 0; i < chunk.length; i++) chunk[i] = values[chunk[i]];
  }

  /** The pairs, each one's two members side by side. The list lets go of them and is empty again. */
  takeChunks(): Int32Array[] {
    const chunks = this.chunks();
    this.full.length = this.pairsInFull = this.used = 0;
    this.chunk = new Int32Array(FIRST_CHUNK);
    return chunks;
  }

  private chunks(): Int32Array[] {
    return [...this.full, this.chunk.subarray(0, this.used)];
  }

  private grow(): void {
    this.beforeGrowing?.();
    this.full.push(this.chunk);
    this.pairsInFull += this.used / 2;
    const length = Math.min(2 * this.chunk.length, LARGEST_CHUNK);
    this.chunk = length < LARGEST_CHUNK ? new Int32Array(length) : new Int32Array(scrap(4 * length), 0, length);
    this.used = 0;
  }
}
