import { horizon, List, Span, span, unset } from "./memory";
import { mix } from "./random";

/** Null stands for all ones. */
export function coefficientAt(coefficients: Span<i32> | null, index: i32): i32 {
  return coefficients ? coefficients[index] : 1;
}

function hashOf(variables: Span<i32>, coefficients: Span<i32> | null, size: i32): u64 {
  let hash: u64 = 0;
  for (let i = 0; i < size; i++) hash += mix(((<u64>coefficientAt(coefficients, i)) << 32) | variables[i]);
  return hash;
}

/**
 * A set of rows, numbered in the order of arrival. A row asks that the sum of coefficient × removed, over its
 * variables, be at least its demand. Coefficients are positive, and no variable stands in a row twice.
 */
@unmanaged
export class Rows {
  public count: i32 = 0;
  public readonly variables: List = new List();
  /** Beside `variables`, or empty while all are 1. */
  public readonly coefficients: List = new List();
  /** Where each row ends in `variables`, after a leading 0. */
  public readonly bounds: List = new List();
  public readonly demands: List = new List();
  /** The sum of each row's coefficients. */
  readonly totals: List = new List();
  /** When each row last mattered, on its owner's clock. */
  private readonly usedAt: List = new List();
  clock: i32 = 0;
  /** Two words for each row, of all but its demand. A collision loses a cut, never a proof. */
  private readonly hashes: List = new List();
  /** Open addressing: one more than a row's number, or 0. */
  private table: Span<i32> = unset<i32>();
  private slots: i32 = 0;

  constructor() {
    this.bounds.push(0);
    this.grow();
  }

  @inline
  sizeOf(row: i32): i32 {
    const bounds = this.bounds.items;
    return bounds[row + 1] - bounds[row];
  }

  @inline
  variablesOf(row: i32): Span<i32> {
    return this.variables.items.from(this.bounds.items[row]);
  }

  /** Null for a row of ones. */
  @inline
  coefficientsOf(row: i32): Span<i32> | null {
    if (this.coefficients.length == 0 || this.totals.items[row] == this.sizeOf(row)) return null;
    return this.coefficients.items.from(this.bounds.items[row]);
  }

  @inline
  demandOf(row: i32): i32 {
    return this.demands.items[row];
  }

  public touch(row: i32): void {
    this.usedAt.items[row] = this.clock;
  }

  @inline
  private rowHashes(): Span<u64> {
    return changetype<Span<u64>>(this.hashes.items);
  }

  /** The slot of a like row that demands at least as much, or else the free slot for this one. */
  private slotFor(hash: u64, demand: i32): i32 {
    const table = this.table;
    const mask = this.slots - 1;
    let slot = <i32>(hash >> 33) & mask;
    for (; table[slot] != 0; slot = (slot + 1) & mask) {
      const row = table[slot] - 1;
      if (this.rowHashes()[row] == hash && this.demandOf(row) >= demand) break;
    }
    return slot;
  }

  private rehash(): void {
    this.table.zero(this.slots);
    for (let row = 0; row < this.count; row++) this.table[this.slotFor(this.rowHashes()[row], i32.MAX_VALUE)] = row + 1;
  }

  private grow(): void {
    this.slots = max(1024, 4 * this.slots);
    this.table = span<i32>(this.slots);
    this.rehash();
  }

  /** Whether a row has the same variables and coefficients, and demands at least as much. */
  knows(variables: Span<i32>, coefficients: Span<i32> | null, size: i32, demand: i32): bool {
    return this.table[this.slotFor(hashOf(variables, coefficients, size), demand)] != 0;
  }

  /** False if the row is known. */
  add(variables: Span<i32>, coefficients: Span<i32> | null, size: i32, demand: i32): bool {
    if (2 * this.count >= this.slots) this.grow();
    const hash = hashOf(variables, coefficients, size);
    const slot = this.slotFor(hash, demand);
    if (this.table[slot] != 0) return false;
    let total = size;
    if (coefficients) for (let i = 0; i < size; i++) total += coefficients[i] - 1;
    if (total > size || this.coefficients.length > 0) {
      while (this.coefficients.length < this.variables.length) this.coefficients.push(1);
      for (let i = 0; i < size; i++) this.coefficients.push(coefficientAt(coefficients, i));
    }
    this.variables.append(variables, size);
    this.bounds.push(this.variables.length);
    this.demands.push(demand);
    this.totals.push(total);
    this.usedAt.push(this.clock);
    this.hashes.push(<i32>hash);
    this.hashes.push(<i32>(hash >> 32));
    this.table[slot] = ++this.count;
    return true;
  }

  /** Keeps the first `count` rows. */
  truncate(count: i32): void {
    this.count = count;
    this.variables.length = this.bounds.items[count];
    this.coefficients.length = min(this.coefficients.length, this.variables.length);
    this.bounds.length = count + 1;
    this.demands.length = count;
    this.totals.length = count;
    this.usedAt.length = count;
    this.hashes.length = 2 * count;
    this.rehash();
  }

  /** Keeps about `limit` rows, those that mattered last. `renumbered` gets each row's new number, or −1. */
  evict(limit: i32, renumbered: List): void {
    const since = horizon(this.usedAt, this.clock, limit);
    const bounds = this.bounds.items;
    const variables = this.variables.items;
    const coefficients = this.coefficients.items;
    renumbered.length = 0;
    let kept = 0;
    for (let row = 0, start = 0; row < this.count; row++) {
      const end = bounds[row + 1];
      const stays = this.usedAt.items[row] >= since;
      renumbered.push(stays ? kept : -1);
      if (stays) {
        variables.from(bounds[kept]).copy(variables.from(start), end - start);
        if (this.coefficients.length > 0) coefficients.from(bounds[kept]).copy(coefficients.from(start), end - start);
        this.demands.items[kept] = this.demandOf(row);
        this.totals.items[kept] = this.totals.items[row];
        this.usedAt.items[kept] = this.usedAt.items[row];
        this.rowHashes()[kept] = this.rowHashes()[row];
        bounds[kept + 1] = bounds[kept] + end - start;
        kept++;
      }
      start = end;
    }
    this.truncate(kept);
  }
}
