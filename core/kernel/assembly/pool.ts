import { Host } from "./host";
import { List, Span, span } from "./memory";
import { Rows } from "./rows";
import { Sieve } from "./sieve";
import { Presence, Variables } from "./variables";

const BUCKETS = 64;

function presenceOf(variables: Span<i32>, size: i32, presence: Presence): f32 {
  let even: f32 = 0;
  let odd: f32 = size & 1 ? presence[variables[size - 1]] : 0;
  for (let i = 1; i < size; i += 2) {
    even += presence[variables[i - 1]];
    odd += presence[variables[i]];
  }
  return even + odd;
}

/** The rows that relaxations choose from. A row that demands nothing is never violated. */
@unmanaged
export class Pool {
  public readonly rows: Rows = new Rows();
  /** The answer of the last call that gives rows. */
  public readonly picked: List = new List();
  private readonly sieve: Sieve = new Sieve(this.host, this.variables, this.rows);
  private readonly candidates: List = new List();
  private readonly histogram: Span<i32> = span<i32>(BUCKETS + 1);

  public constructor(
    readonly host: Host,
    readonly variables: Variables,
  ) {}

  /** Adds a table of rows. `picked` gets the number of each, or −1 if it was known. */
  public add(
    count: i32,
    bounds: Span<i32>,
    variables: Span<i32>,
    coefficients: Span<i32> | null,
    demands: Span<i32>,
  ): void {
    this.host.count(bounds[count] + 10 * count, 6);
    this.picked.length = 0;
    for (let i = 0; i < count; i++) {
      const start = bounds[i];
      const added = this.rows.add(
        variables.from(start),
        coefficients ? coefficients.from(start) : null,
        bounds[i + 1] - start,
        demands[i],
      );
      this.picked.push(added ? this.rows.count - 1 : -1);
    }
  }

  /** Keeps about `limit` rows and all that were touched since the last scan. `picked` gets the new numbers. */
  public evict(limit: i32): void {
    this.host.count(this.rows.count, 50);
    this.rows.evict(limit, this.picked);
    this.sieve.clear();
  }

  public clear(): void {
    this.rows.truncate(0);
    this.sieve.clear();
  }

  /** How far a point falls short of a row's demand. */
  @inline
  violation(row: i32, presence: Presence): f32 {
    const rows = this.rows;
    const variables = rows.variablesOf(row);
    const size = rows.sizeOf(row);
    const demand = rows.demandOf(row);
    const coefficients = rows.coefficientsOf(row);
    if (!coefficients) return presenceOf(variables, size, presence) - <f32>(size - demand);
    let removed: f32 = 0;
    for (let i = 0; i < size; i++) removed += <f32>coefficients[i] * (1 - presence[variables[i]]);
    return <f32>demand - removed;
  }

  /** Counts the work of reading so many rows of the usual length. */
  countRows(count: i32, nanosecondsPerEntry: f64): void {
    this.host.count(count, nanosecondsPerEntry * (6 + <f64>this.rows.variables.length / max(1, this.rows.count)));
  }

  private beginPicking(count: i32): void {
    this.countRows(count, 1);
    this.rows.clock = min(this.rows.clock, i32.MAX_VALUE - 1) + 1;
    this.candidates.length = 0;
    this.histogram.zero(BUCKETS + 1);
  }

  private consider(row: i32, presence: Presence, margin: f32): void {
    if (this.rows.demandOf(row) <= 0) return;
    const violation = this.violation(row, presence);
    if (violation <= margin) return;
    const bucket = <i32>(<f32>(BUCKETS - 1) / (1 + 2 * max<f32>(0, violation)));
    this.candidates.push(row);
    this.candidates.push(bucket);
    this.histogram[bucket + 1]++;
  }

  private pickWorst(limit: i32): void {
    const starts = this.histogram;
    const picked = this.picked;
    const candidates = this.candidates.items;
    for (let bucket = 0; bucket < BUCKETS; bucket++) starts[bucket + 1] += starts[bucket];
    picked.reserve(starts[BUCKETS]);
    picked.length = min(limit, starts[BUCKETS]);
    for (let i = 0; i < this.candidates.length; i += 2) picked.items[starts[candidates[i + 1]]++] = candidates[i];
    for (let i = 0; i < picked.length; i++) this.rows.touch(picked.items[i]);
  }

  /** Picks up to `limit` rows from `first` on that a point violates by more than `margin`, the worst first. */
  public findViolated(presence: Presence, margin: f32, limit: i32, first: i32): void {
    const end = this.rows.count;
    if (first == 0 && this.sieve.isQuick) {
      for (let row = this.sieve.members.length; row < end; row++) this.sieve.add(row);
      this.pickViolated(presence, margin, limit, this.sieve.suspects(presence));
      return;
    }
    this.beginPicking(max(0, end - first));
    for (let row = first; row < end; row++) this.consider(row, presence, margin);
    this.pickWorst(limit);
  }

  /** The same among some rows. */
  pickViolated(presence: Presence, margin: f32, limit: i32, among: List): void {
    const rows = among.items;
    this.beginPicking(among.length);
    for (let i = 0, end = among.length; i < end; i++) this.consider(rows[i], presence, margin);
    this.pickWorst(limit);
  }
}
