import { Host, shouldStop } from "./host";
import { List, Span, span } from "./memory";
import { Pool } from "./pool";
import { Random } from "./random";
import { Rows } from "./rows";
import { Presence, Variables } from "./variables";

/** Keeps a protected variable's value at 0 whatever its load. */
const NEVER: f32 = -1e30;

function clip(value: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.pmax(f32x4.splat(value), f32x4.splat(0)), f32x4.splat(1)), 0);
}

function times(coefficients: Span<i32> | null, index: i32, value: f32): f32 {
  return coefficients ? <f32>coefficients[index] * value : value;
}

function swap(list: List, i: i32, j: i32): void {
  const item = list.items[i];
  list.items[i] = list.items[j];
  list.items[j] = item;
}

/**
 * Dual ascent on a pool's LP, by the proximal point method: the point w minimises its cost plus a
 * penalty for moving from its last value, and that problem's dual is raised one multiplier at a time.
 * Any multipliers give a valid bound, so stopping early is safe, and the bound is close to the LP's
 * long before a simplex method would finish.
 */
@unmanaged
export class Ascent {
  /** The active rows, and beside them their multipliers, as floats in the variables' unit. */
  public readonly active: List = new List();
  public readonly multipliers: List = new List();
  /** The cost of the current point, which may still violate rows. */
  public pointCost: f64 = 0;
  /** The sum of the rows' shortfalls in the last pass, each weighted by its multiplier. */
  public shortfall: f64 = 0;
  private readonly host: Host = this.pool.host;
  private readonly rows: Rows = this.pool.rows;
  private readonly variables: Variables = this.pool.variables;
  private readonly random: Random = new Random(this.host.seed);
  private readonly idle: List = new List();
  private readonly isActive: List = new List();
  private readonly columns: List = new List();
  private readonly isColumn: Span<u8> = span<u8>(this.variables.count);
  /** The point before it is clipped to [0, 1]. */
  private readonly raw: Span<f32> = span<f32>(this.variables.count);
  private readonly load: Span<f32> = span<f32>(this.variables.count);

  public constructor(private readonly pool: Pool) {}

  private values(): Span<f32> {
    return changetype<Span<f32>>(this.multipliers.items);
  }

  public reset(): void {
    for (let i = 0; i < this.active.length; i++) this.isActive.items[this.active.items[i]] = 0;
    for (let i = 0; i < this.columns.length; i++) this.isColumn[this.columns.items[i]] = 0;
    this.active.length = 0;
    this.multipliers.length = 0;
    this.idle.length = 0;
    this.columns.length = 0;
  }

  /** Activates the rows that the pool has picked, and returns how many were not active yet. */
  public activatePicked(): i32 {
    while (this.isActive.length < this.rows.count) this.isActive.push(0);
    const before = this.active.length;
    for (let i = 0; i < this.pool.picked.length; i++) {
      const row = this.pool.picked.items[i];
      if (this.isActive.items[row]) continue;
      this.isActive.items[row] = 1;
      this.active.push(row);
      this.multipliers.push(0);
      this.idle.push(0);
      for (let j = 0; j < this.rows.sizeOf(row); j++) {
        const v = this.rows.variablesOf(row)[j];
        if (this.isColumn[v]) continue;
        this.isColumn[v] = 1;
        this.raw[v] = this.variables.cost[v] == Infinity ? NEVER : -1;
        this.columns.push(v);
      }
    }
    return this.active.length - before;
  }

  private swapRows(i: i32, j: i32): void {
    swap(this.active, i, j);
    swap(this.multipliers, i, j);
    swap(this.idle, i, j);
  }

  /** Moves one multiplier towards its best value, and never past it. It is inlined, so that a row of ones gets its own code. */
  @inline
  private raise(index: i32, row: i32, coefficients: Span<i32> | null, stride: f32): void {
    const members = this.rows.variablesOf(row);
    const size = this.rows.sizeOf(row);
    const point = this.raw;
    let missing = <f32>this.rows.demandOf(row);
    for (let i = 0; i < size; i++) missing -= times(coefficients, i, clip(point[members[i]]));
    const multiplier = this.values()[index];
    if (multiplier == 0 && missing <= 0) return;
    this.shortfall += multiplier * abs(missing);
    const reach = clip(abs(missing));
    const below: f32 = missing > 0 ? reach : 0;
    const above: f32 = missing > 0 ? 0 : reach;
    let moving = 0;
    let slope: f32 = 0;
    for (let i = 0; i < size; i++) {
      const value = point[members[i]];
      const moves = <i32>(value > -times(coefficients, i, below)) & <i32>(value < 1 + times(coefficients, i, above));
      if (coefficients) slope += times(coefficients, i, <f32>(moves * coefficients[i]));
      else moving += moves;
    }
    const shift = copysign(clip(abs(missing) / (coefficients ? max<f32>(1, slope) : <f32>max(1, moving))), missing);
    const emptied = shift <= -multiplier * stride;
    const applied = emptied ? -multiplier * stride : shift;
    this.values()[index] = emptied ? 0 : multiplier + shift / stride;
    for (let i = 0; i < size; i++) point[members[i]] += times(coefficients, i, applied);
  }

  private pass(stride: f32): void {
    this.shortfall = 0;
    this.pool.countRows(this.active.length, 3.5);
    for (let index = 0, end = this.active.length; index < end; index++) {
      const row = this.active.items[index];
      const coefficients = this.rows.coefficientsOf(row);
      if (coefficients) this.raise(index, row, coefficients, stride);
      else this.raise(index, row, null, stride);
    }
  }

  /** Makes the current point the one to stay near, and returns the bound of the current multipliers. */
  private recentre(stride: f32): f64 {
    const load = this.load;
    const raw = this.raw;
    const cost = this.variables.cost;
    const scale = this.variables.unit;
    this.pool.countRows(this.active.length, 1.5);
    this.host.count(this.columns.length, 6);
    for (let i = 0; i < this.columns.length; i++) load[this.columns.items[i]] = 0;
    let bound: f64 = 0;
    for (let index = 0; index < this.active.length; index++) {
      const multiplier = this.values()[index];
      if (multiplier == 0) continue;
      const members = this.rows.variablesOf(this.active.items[index]);
      const size = this.rows.sizeOf(this.active.items[index]);
      bound += <f64>multiplier * this.rows.demandOf(this.active.items[index]);
      const coefficients = this.rows.coefficientsOf(this.active.items[index]);
      if (coefficients) for (let i = 0; i < size; i++) load[members[i]] += times(coefficients, i, multiplier);
      else for (let i = 0; i < size; i++) load[members[i]] += multiplier;
    }
    this.pointCost = 0;
    for (let i = 0; i < this.columns.length; i++) {
      const v = this.columns.items[i];
      if (cost[v] == Infinity) continue;
      const excess = load[v] - <f32>(cost[v] / scale);
      const value = clip(raw[v]);
      bound -= max<f32>(excess, 0);
      this.pointCost += cost[v] * value;
      raw[v] = value + stride * excess;
    }
    return bound * scale;
  }

  private dropIdleRows(): void {
    for (let index = this.active.length - 1; index >= 0; index--) {
      this.idle.items[index] = this.values()[index] == 0 ? this.idle.items[index] + 1 : 0;
      if (this.idle.items[index] <= this.host.tuning.ascentIdleLimit) continue;
      this.isActive.items[this.active.items[index]] = 0;
      this.swapRows(index, this.active.length - 1);
      this.active.length--;
      this.multipliers.length--;
      this.idle.length--;
    }
  }

  private writeTo(presence: Presence): void {
    const isColumn = this.isColumn;
    const raw = this.raw;
    this.host.count(this.variables.count, 1);
    for (let v = 0, end = this.variables.count; v < end; v++) presence[v] = isColumn[v] ? 1 - clip(raw[v]) : 1;
  }

  /**
   * Runs up to `rounds` proximal steps of `passes` over the active rows, and returns the bound; it stops
   * when that passes `cutoff`. Otherwise it writes its point into `presence`.
   */
  public ascend(presence: Presence, rounds: i32, passes: i32, cutoff: f64): f64 {
    const stride = this.host.tuning.ascentStride;
    this.dropIdleRows();
    let bound = this.recentre(stride);
    for (let round = 1; ; round++) {
      for (let i = this.active.length - 1; i > 0; i--) this.swapRows(i, this.random.below(i + 1));
      for (let i = 0; i < passes; i++) this.pass(stride);
      const last = round >= rounds || shouldStop();
      if (last) this.writeTo(presence);
      bound = this.recentre(stride);
      if (last || bound > cutoff) break;
    }
    this.shortfall *= this.variables.unit;
    return bound;
  }
}
