const MOST_DRAWN_CLIQUES = 8;
export const MOST_DRAWN_VERTICES = 240;
/** The largest cliques of a real network are mostly near copies of one another. */
const LEAST_NEW_SHARE = 0.4;
/** Outlines that each cross more others than this cannot be told apart. */
const MOST_CROSSINGS = 2;

/** The distinct cliques that a run met, and each vertex's part in them. */
export class KnownCliques {
  /** How many of the cliques hold each vertex. */
  readonly holding: Uint32Array;
  /** The largest first. */
  private readonly cliques: Uint32Array[] = [];

  constructor(cliques: Iterable<Uint32Array>, vertices: number) {
    this.holding = new Uint32Array(vertices);
    const seen = new Set<string>();
    for (const clique of cliques) {
      const key = Buffer.from(clique.buffer, clique.byteOffset, clique.byteLength).toString("latin1");
      if (clique.length === 0 || seen.has(key)) continue;
      seen.add(key);
      this.cliques.push(clique);
      for (const v of clique) this.holding[v]++;
    }
    this.cliques.sort((a, b) => b.length - a.length);
  }

  get count(): number {
    return this.cliques.length;
  }

  /** The largest clique, and the next ones that differ enough from those before them, while a drawing has room. */
  largest(): Uint32Array[] {
    const chosen: Set<number>[] = [];
    const covered = new Set<number>();
    for (const clique of this.cliques) {
      const fresh = clique.filter((v) => !covered.has(v)).length;
      if (fresh < LEAST_NEW_SHARE * clique.length) continue;
      if (chosen.length > 0 && covered.size + fresh > MOST_DRAWN_VERTICES) break;
      if (chosen.filter((other) => clique.some((v) => other.has(v))).length > MOST_CROSSINGS) continue;
      for (const v of clique) covered.add(v);
      if (chosen.push(new Set(clique)) === MOST_DRAWN_CLIQUES) break;
    }
    return chosen.map((clique) => Uint32Array.from(clique));
  }
}
