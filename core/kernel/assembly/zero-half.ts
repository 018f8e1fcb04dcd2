import { List, Span, span } from "./memory";
import { Residues } from "./parity";
import { Pool } from "./pool";
import { coefficientAt, Rows } from "./rows";

function insertInOrder(list: List, item: i32): void {
  list.push(item);
  let i = list.length - 1;
  for (; i > 0 && list.items[i - 1] > item; i--) list.items[i] = list.items[i - 1];
  list.items[i] = item;
}

/** Makes zero-half cuts: sums of a pool's rows, divided by two and rounded up. */
@unmanaged
export class ZeroHalfCuts {
  public readonly cuts: Rows = new Rows();
  /** For each cut, its parents and then its struck variables, each list after its length. */
  public readonly derivations: List = new List();
  private readonly pool: Pool = this.residues.pool;
  private readonly counts: Span<i32> = span<i32>(this.pool.variables.count);
  private readonly distinct: List = new List();
  private readonly struck: List = new List();
  private readonly members: List = new List();
  private readonly coefficients: List = new List();

  constructor(private readonly residues: Residues) {}

  clear(): void {
    this.cuts.truncate(0);
    this.derivations.length = 0;
  }

  /** Fills `counts` and `distinct`, and returns the sum of the rows' demands. */
  private addUp(parents: List): i32 {
    const rows = this.pool.rows;
    let demand = 0;
    this.distinct.length = 0;
    this.pool.countRows(parents.length, 5);
    for (let i = 0; i < parents.length; i++) {
      const row = parents.items[i];
      const variables = rows.variablesOf(row);
      const factors = rows.coefficientsOf(row);
      demand += rows.demandOf(row);
      for (let j = 0, size = rows.sizeOf(row); j < size; j++) {
        if (this.counts[variables[j]] == 0) this.distinct.push(variables[j]);
        this.counts[variables[j]] += coefficientAt(factors, j);
      }
    }
    return demand;
  }

  private record(list: List): void {
    this.derivations.push(list.length);
    this.derivations.append(list.items, list.length);
  }

  /** Keeps the cut of some rows that all demand something, if it is new and violated, and its coefficients sum to `longest` at most. */
  offer(parents: List, longest: i32): void {
    const counts = this.counts;
    const sum = this.addUp(parents);
    let total = 0;
    let removed: f32 = 0;
    this.struck.length = 0;
    for (let i = 0; i < this.distinct.length; i++) {
      const v = this.distinct.items[i];
      const strikes = counts[v] & <i32>this.residues.mostlyRemoved(v);
      if (strikes) this.struck.push(v);
      counts[v] = (counts[v] + 1 - strikes) >> 1;
      total += counts[v];
      removed += <f32>counts[v] * (1 - this.residues.presence[v]);
    }
    const demand = (sum - this.struck.length + 1) >> 1;
    const wanted = <f32>demand - removed >= this.pool.host.tuning.zeroHalfViolation && total <= longest;
    if (wanted && this.keep(demand)) {
      this.record(parents);
      this.record(this.struck);
    }
    for (let i = 0; i < this.distinct.length; i++) counts[this.distinct.items[i]] = 0;
  }

  /** Makes `counts` a cut. False if that is known. */
  private keep(demand: i32): bool {
    this.members.length = 0;
    this.coefficients.length = 0;
    for (let i = 0; i < this.distinct.length; i++)
      if (this.counts[this.distinct.items[i]] > 0) insertInOrder(this.members, this.distinct.items[i]);
    for (let i = 0; i < this.members.length; i++) this.coefficients.push(this.counts[this.members.items[i]]);
    if (this.pool.rows.knows(this.members.items, this.coefficients.items, this.members.length, demand)) return false;
    return this.cuts.add(this.members.items, this.coefficients.items, this.members.length, demand);
  }
}
