import type { Parameters } from "../../core/parameters.js";
import { type Row, slackOf } from "../../core/rows/row.js";

/** A row that demands something, with what the relaxation says of it. */
export interface PricedRow {
  readonly row: Row;
  readonly multiplier: number;
}

/** A point of the relaxation and its multipliers. */
export interface RootSolution {
  readonly level: number;
  readonly rows: readonly PricedRow[];
  /** How much of each variable the point leaves. */
  readonly presence: Float32Array;
  readonly costs: Float64Array;
}

const NOWHERE = -1;

/**
 * Disjoint sets of variables that may go, chosen so that the relaxation loses next to nothing when each is bounded alone.
 * A set's size counts the variables that the point removes at least in part.
 */
export class Partition {
  /** A union-find forest. */
  private readonly parent: Int32Array;
  private readonly sizes: Int32Array;

  constructor(
    private readonly relaxed: RootSolution,
    mostSize: number,
    private readonly parameters: Parameters["regions"],
  ) {
    this.parent = new Int32Array(relaxed.costs.length).fill(NOWHERE);
    this.sizes = new Int32Array(relaxed.costs.length);
    const binding = relaxed.rows.filter(({ multiplier }) => multiplier > 0);
    for (const { row } of binding) if (this.bindsWithoutHubs(row)) this.join(this.linked(row));
    this.placeHubs(binding);
    this.grow(mostSize);
  }

  /** The same number for all the variables of a set, and −1 for a variable that lies in none. */
  of(variable: number): number {
    const { parent } = this;
    let v = variable;
    if (parent[v] === NOWHERE) return NOWHERE;
    for (; parent[v] !== v; v = parent[v]) parent[v] = parent[parent[v]];
    return v;
  }

  sizeOf(set: number): number {
    return this.sizes[set];
  }

  /** A variable that the point removes whole. A row binds as well without it, so it need not join the sets that it touches. */
  isHub(v: number): boolean {
    return this.relaxed.presence[v] < this.parameters.nearlyWhole;
  }

  private bindsWithoutHubs(row: Row): boolean {
    return slackOf(row, (v) => Number(this.isHub(v))) < 0;
  }

  private linked({ variables }: Row): Uint32Array {
    return variables.filter((v) => !this.isHub(v) && this.relaxed.costs[v] < Infinity);
  }

  private join(variables: Iterable<number>): void {
    const { parent, sizes } = this;
    let anchor = NOWHERE;
    for (const v of variables) {
      if (parent[v] === NOWHERE) {
        parent[v] = v;
        sizes[v] = Number(this.relaxed.presence[v] < 1 - this.parameters.nearlyWhole);
      }
      const set = this.of(v);
      if (anchor === NOWHERE) anchor = set;
      if (set === anchor) continue;
      parent[set] = anchor;
      sizes[anchor] += sizes[set];
    }
  }

  /** A hub's cost counts only as far as the rows of its own set load it. It joins the fewest sets that load it in full. */
  private placeHubs(binding: readonly PricedRow[]): void {
    const rowsOf = new Map<number, PricedRow[]>();
    for (const priced of binding) {
      for (const v of priced.row.variables) if (this.isHub(v) && !rowsOf.get(v)?.push(priced)) rowsOf.set(v, [priced]);
    }
    for (const [hub, rows] of rowsOf) {
      const offers = new Map<number, { variables: Uint32Array; load: number }>();
      for (const [i, { row, multiplier }] of rows.entries()) {
        const variables = this.linked(row);
        const sets = new Set(Array.from(variables, (v) => this.of(v)));
        const [set] = sets;
        const key = sets.size === 1 && set !== NOWHERE ? set : ~i;
        offers.set(key, { variables, load: (offers.get(key)?.load ?? 0) + multiplier });
      }
      let unpaid = (1 - this.parameters.nearlyWhole / 10) * this.relaxed.costs[hub];
      for (const { variables, load } of [...offers.values()].sort((a, b) => b.load - a.load)) {
        if (unpaid > 0) this.join([hub, ...variables]);
        unpaid -= load;
      }
    }
  }

  /** A tree needs more rows than the relaxation did. The tightest come first, and join sets only while those stay small. */
  private grow(mostSize: number): void {
    const { rows, presence } = this.relaxed;
    const { mostSlack, nearlyWhole } = this.parameters;
    const slacks = rows.map(({ row }) => ({ row, slack: slackOf(row, (v) => 1 - presence[v]) }));
    const near = slacks.filter(({ slack }) => slack <= mostSlack + nearlyWhole);
    for (const { row } of near.sort((a, b) => a.slack - b.slack)) {
      if (!this.bindsWithoutHubs(row)) continue;
      const variables = this.linked(row);
      const sets = [...new Set(Array.from(variables, (v) => this.of(v)))].filter((set) => set !== NOWHERE);
      const size = sets.reduce((sum, set) => sum + this.sizes[set], 0);
      if (sets.length === 1 || (sets.length > 1 && size <= mostSize)) this.join(variables);
    }
  }
}
