import { Host } from "./host";
import { List, Span, span } from "./memory";
import { Pool } from "./pool";
import { mix } from "./random";
import { coefficientAt, Rows } from "./rows";
import { Presence } from "./variables";

/** One row modulo 2. Of rows that are the same there, it is the one with the least waste. */
@unmanaged
export class Residue {
  row: i32 = 0;
  /** Where its odd variables stand in `odd`, and their number. */
  start: i32 = 0;
  size: i32 = 0;
  parity: i32 = 0;
  /** Without that of its odd variables, and with it. */
  ownWaste: f32 = 0;
  waste: f32 = 0;
  /** Whether a row of this kind has a multiplier. */
  tight: i32 = 0;
  hash: i32 = 0;
}

const RESIDUE_WORDS = 8;

/**
 * A pool's nearly tight rows modulo 2, at one point. A sum of rows gives a violated zero-half cut if its parity is odd,
 * and its waste is below 1: the rows' slack, and how far from whole each variable is whose coefficient is odd.
 */
@unmanaged
export class Residues {
  readonly presence: Presence = this.pool.variables.newPoint();
  /** The variables that are not whole. The other lists number them by their place here. */
  readonly loose: List = new List();
  readonly odd: List = new List();
  residueCount: i32 = 0;
  /** The residues that hold each loose variable, the tight ones first: from `starts[2 v]`, `starts[2 v + 1]` and up to the next. */
  readonly holders: List = new List();
  readonly starts: List = new List();
  private readonly host: Host = this.pool.host;
  private readonly rows: Rows = this.pool.rows;
  private readonly residues: List = new List();
  private readonly table: List = new List();
  private readonly hasMultiplier: List = new List();
  private readonly placeOf: Span<i32> = span<i32>(this.pool.variables.count);

  public constructor(readonly pool: Pool) {}

  residueAt(index: i32): Residue {
    return changetype<Residue>(this.residues.items.from(RESIDUE_WORDS * index));
  }

  wasteOf(v: i32): f32 {
    return min(this.presence[v], 1 - this.presence[v]);
  }

  mostlyRemoved(v: i32): bool {
    return this.presence[v] < 0.5;
  }

  private findLoose(): void {
    this.loose.length = 0;
    for (let v = 0; v < this.pool.variables.count; v++) {
      this.placeOf[v] = this.wasteOf(v) > this.host.tuning.zeroHalfWhole ? this.loose.length : -1;
      if (this.placeOf[v] >= 0) this.loose.push(v);
    }
  }

  /** Writes a row's residue after the last one, without counting it. */
  private reduce(row: i32, demand: i32, slack: f32): Residue {
    this.residues.length = RESIDUE_WORDS * this.residueCount;
    this.residues.reserve(this.residues.length + RESIDUE_WORDS);
    const residue = this.residueAt(this.residueCount);
    const members = this.rows.variablesOf(row);
    const coefficients = this.rows.coefficientsOf(row);
    this.host.count(this.rows.sizeOf(row) + 6, 5);
    let parity = demand;
    let ownWaste = max<f32>(0, slack);
    let oddWaste: f32 = 0;
    let hash: u64 = 0;
    residue.start = this.odd.length;
    for (let i = 0, size = this.rows.sizeOf(row); i < size; i++) {
      const v = members[i];
      if ((coefficientAt(coefficients, i) & 1) == 0) continue;
      parity += <i32>this.mostlyRemoved(v);
      if (this.placeOf[v] < 0) {
        ownWaste += this.wasteOf(v);
        continue;
      }
      this.odd.push(this.placeOf[v]);
      oddWaste += this.wasteOf(v);
      hash += mix(v);
    }
    residue.row = row;
    residue.size = this.odd.length - residue.start;
    residue.parity = parity & 1;
    residue.ownWaste = ownWaste + this.host.tuning.zeroHalfLengthWaste * <f32>residue.size;
    residue.waste = residue.ownWaste + oddWaste;
    residue.tight = this.hasMultiplier.items[row];
    residue.hash = <i32>(hash >> 32) + residue.parity;
    return residue;
  }

  /** Counts a residue unless one of its kind is known. A collision loses a cut, never a proof. */
  private admit(residue: Residue): bool {
    let slot = residue.hash & (this.table.length - 1);
    for (; this.table.items[slot] != 0; slot = (slot + 1) & (this.table.length - 1)) {
      const known = this.residueAt(this.table.items[slot] - 1);
      if (known.hash != residue.hash) continue;
      known.tight |= residue.tight;
      if (residue.ownWaste >= known.ownWaste) return false;
      known.row = residue.row;
      known.ownWaste = residue.ownWaste;
      known.waste = residue.waste;
      return false;
    }
    this.table.items[slot] = ++this.residueCount;
    return true;
  }

  private indexHolders(): void {
    this.starts.clear(2 * this.loose.length + 2);
    this.holders.clear(this.odd.length);
    for (let pass = 0; pass < 2; pass++) {
      for (let index = 0; index < this.residueCount; index++) {
        const residue = this.residueAt(index);
        for (let i = residue.start; i < residue.start + residue.size; i++) {
          const list = 2 * this.odd.items[i] + 1 - residue.tight;
          if (pass == 0) this.starts.items[list]++;
          else this.holders.items[--this.starts.items[list]] = index;
        }
      }
      for (let list = 1; pass == 0 && list < this.starts.length; list++)
        this.starts.items[list] += this.starts.items[list - 1];
    }
  }

  /** Reduces the pool at a point, where `count` rows are `tight`. Returns the number of loose variables. */
  public take(point: Presence, tight: Span<i32>, count: i32): i32 {
    this.presence.copy(point, this.pool.variables.count);
    this.host.count(this.pool.variables.count, 3);
    this.pool.countRows(this.rows.count, 1.5);
    this.findLoose();
    this.hasMultiplier.clear(this.rows.count);
    for (let i = 0; i < count; i++) this.hasMultiplier.items[tight[i]] = 1;
    this.table.clear(1 << (33 - clz(this.rows.count)));
    this.residueCount = 0;
    this.odd.length = 0;
    for (let row = 0; row < this.rows.count; row++) {
      const demand = this.rows.demandOf(row);
      const slack = -this.pool.violation(row, point);
      if (demand <= 0 || slack > this.host.tuning.zeroHalfMostWaste) continue;
      const residue = this.reduce(row, demand, slack);
      if (residue.size < 2 || !this.admit(residue)) this.odd.length = residue.start;
    }
    this.indexHolders();
    return this.loose.length;
  }
}
