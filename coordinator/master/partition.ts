/** A known clique above the level, with what the relaxation says of it. */
export interface Row {
  readonly members: Uint32Array;
  readonly multiplier: number;
}

/** A point of the relaxation and its multipliers. */
export interface Relaxed {
  readonly level: number;
  readonly rows: readonly Row[];
  /** How much of each vertex the point leaves. */
  readonly presence: Float32Array;
  readonly costs: Float64Array;
}

/** A value this near to 0 or 1 counts as whole. */
const NEARLY = 0.02;
/** Rows with more slack than this seldom bind in any tree. */
const MOST_SLACK = 1;
const NOWHERE = -1;

/**
 * Disjoint sets of vertices that may go, chosen so that the relaxation loses next to nothing when each is bounded alone.
 * A set's size counts the vertices that the point removes at least in part.
 */
export class Partition {
  /** A union-find forest. */
  private readonly parent: Int32Array;
  private readonly sizes: Int32Array;

  constructor(
    private readonly relaxed: Relaxed,
    mostSize: number,
  ) {
    this.parent = new Int32Array(relaxed.costs.length).fill(NOWHERE);
    this.sizes = new Int32Array(relaxed.costs.length);
    const binding = relaxed.rows.filter(({ multiplier }) => multiplier > 0);
    for (const row of binding) if (this.bindsWithoutHubs(row)) this.join(this.linked(row));
    this.placeHubs(binding);
    this.grow(mostSize);
  }

  /** The same number for all the vertices of a set, and −1 for a vertex that lies in none. */
  of(vertex: number): number {
    const { parent } = this;
    let v = vertex;
    if (parent[v] === NOWHERE) return NOWHERE;
    for (; parent[v] !== v; v = parent[v]) parent[v] = parent[parent[v]];
    return v;
  }

  sizeOf(set: number): number {
    return this.sizes[set];
  }

  /** A vertex that the point removes whole. A row binds as well without it, so it need not join the sets that it touches. */
  isHub(v: number): boolean {
    return this.relaxed.presence[v] < NEARLY;
  }

  private bindsWithoutHubs({ members }: Row): boolean {
    return members.reduce((left, v) => left + Number(!this.isHub(v)), 0) > this.relaxed.level;
  }

  private linked({ members }: Row): Uint32Array {
    return members.filter((v) => !this.isHub(v) && this.relaxed.costs[v] < Infinity);
  }

  private join(vertices: Iterable<number>): void {
    const { parent, sizes } = this;
    let anchor = NOWHERE;
    for (const v of vertices) {
      if (parent[v] === NOWHERE) {
        parent[v] = v;
        sizes[v] = Number(this.relaxed.presence[v] < 1 - NEARLY);
      }
      const set = this.of(v);
      if (anchor === NOWHERE) anchor = set;
      if (set === anchor) continue;
      parent[set] = anchor;
      sizes[anchor] += sizes[set];
    }
  }

  /** A hub's cost counts only as far as the rows of its own set load it. It joins the fewest sets that load it in full. */
  private placeHubs(binding: readonly Row[]): void {
    const rowsOf = new Map<number, Row[]>();
    for (const row of binding) {
      for (const v of row.members) if (this.isHub(v) && !rowsOf.get(v)?.push(row)) rowsOf.set(v, [row]);
    }
    for (const [hub, rows] of rowsOf) {
      const offers = new Map<number, { vertices: Uint32Array; load: number }>();
      for (const [i, row] of rows.entries()) {
        const vertices = this.linked(row);
        const sets = new Set(Array.from(vertices, (v) => this.of(v)));
        const [set] = sets;
        const key = sets.size === 1 && set !== NOWHERE ? set : ~i;
        offers.set(key, { vertices, load: (offers.get(key)?.load ?? 0) + row.multiplier });
      }
      let unpaid = (1 - NEARLY / 10) * this.relaxed.costs[hub];
      for (const { vertices, load } of [...offers.values()].sort((a, b) => b.load - a.load)) {
        if (unpaid > 0) this.join([hub, ...vertices]);
        unpaid -= load;
      }
    }
  }

  /** A tree needs more rows than the relaxation did. The tightest come first, and join sets only while those stay small. */
  private grow(mostSize: number): void {
    const { level, rows, presence } = this.relaxed;
    const slackOf = ({ members }: Row): number => members.reduce((slack, v) => slack - presence[v], level);
    const near = rows.map((row) => ({ row, slack: slackOf(row) })).filter(({ slack }) => slack <= MOST_SLACK + NEARLY);
    for (const { row } of near.sort((a, b) => a.slack - b.slack)) {
      if (!this.bindsWithoutHubs(row)) continue;
      const vertices = this.linked(row);
      const sets = [...new Set(Array.from(vertices, (v) => this.of(v)))].filter((set) => set !== NOWHERE);
      const size = sets.reduce((sum, set) => sum + this.sizes[set], 0);
      if (sets.length === 1 || (sets.length > 1 && size <= mostSize)) this.join(vertices);
    }
  }
}
