import type { CliqueList } from "../graph/cliques.js";

/** The cliques that a certificate's leaves may name, by their place. Writer and checker each keep one, in step. */
export class CliqueTable {
  /** A clique list up to `length`, and then spare room. */
  words: CliqueList = new Uint32Array(1 << 12);
  length = 0;
  /** Where each clique's size stands. */
  starts: number[] = [];

  /** Copies the clique whose size stands at `at`, and returns its place. */
  add(cliques: CliqueList, at: number): number {
    const count = cliques[at] + 1;
    if (this.length + count > this.words.length) {
      const grown = new Uint32Array(2 * (this.length + count));
      grown.set(this.words);
      this.words = grown;
    }
    const { words, length } = this;
    for (let i = 0; i < count; i++) words[length + i] = cliques[at + i];
    this.length += count;
    return this.starts.push(length) - 1;
  }

  holdsAt(place: number, cliques: CliqueList, at: number): boolean {
    const start = this.starts[place];
    for (let i = 0; i <= cliques[at]; i++) if (this.words[start + i] !== cliques[at + i]) return false;
    return true;
  }

  clear(): void {
    this.length = 0;
    this.starts = [];
  }
}
