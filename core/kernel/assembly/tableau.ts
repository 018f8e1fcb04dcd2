import { Host } from "./host";
import { Span, span } from "./memory";
import { mix } from "./random";
import { coefficientAt, Rows } from "./rows";
import { Variables } from "./variables";

/**
 * Distinct costs keep the dual simplex method from stalling. The exact bound uses the true ones, so a cost changes by this
 * share of itself at most, and by no more than this part of one unit.
 */
const PERTURBATION = 2e-6;
const MOST_PERTURBATION = 2e-4;

export const FREE: u8 = 0;
export const KEPT: u8 = 1;
export const REMOVED: u8 = 2;

/** The norm of a line that has changed since it was last measured. */
const STALE: f64 = -1;

/** Loops run eight cells at a time, so a line is padded to this length with zeros. */
export function padded(width: i32): i32 {
  return (width + 7) & ~7;
}

/** Adds `factor` times `source` to `target`. */
function addScaled(target: Span<f64>, source: Span<f64>, factor: f64, width: i32): void {
  const scale = f64x2.splat(factor);
  let from = source.at(0);
  for (let to = target.at(0), end = target.at(width); to < end; to += 64, from += 64) {
    v128.store(to, f64x2.add(v128.load(to), f64x2.mul(scale, v128.load(from))));
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(scale, v128.load(from, 16))), 16);
    v128.store(to, f64x2.add(v128.load(to, 32), f64x2.mul(scale, v128.load(from, 32))), 32);
    v128.store(to, f64x2.add(v128.load(to, 48), f64x2.mul(scale, v128.load(from, 48))), 48);
  }
}

function scaleBy(cells: Span<f64>, factor: f64, width: i32): void {
  const scale = f64x2.splat(factor);
  for (let at = cells.at(0), end = cells.at(width); at < end; at += 16) v128.store(at, f64x2.mul(scale, v128.load(at)));
}

function square(pair: v128): v128 {
  return f64x2.mul(pair, pair);
}

function squaredLength(cells: Span<f64>, width: i32): f64 {
  let sum = f64x2.splat(0);
  for (let at = cells.at(0), end = cells.at(width); at < end; at += 64) {
    const near = f64x2.add(square(v128.load(at)), square(v128.load(at, 16)));
    const far = f64x2.add(square(v128.load(at, 32)), square(v128.load(at, 48)));
    sum = f64x2.add(sum, f64x2.add(near, far));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/**
 * A dense simplex tableau of a pool's LP. Each column is an unknown that sits at a bound, and measures how
 * far it moves off it. Each line gives one basic unknown in terms of the columns. An unknown is a variable
 * (a number from 0) or the surplus of a row (that row's number, with its bits inverted).
 * The bases of dense graphs are dense and small, so this beats a sparse factorisation many times over.
 */
@unmanaged
export class Tableau {
  width: i32 = 0;
  height: i32 = 0;
  /** In the variables' unit. */
  objective: f64 = 0;
  readonly mostLines: i32 =
    min(this.host.tuning.tableauColumns, this.variables.count) + this.host.tuning.tableauSpareLines;
  /** An odd number of cache lines, so that the lines spread over the cache. */
  private readonly stride: i32 = padded(min(this.host.tuning.tableauColumns, this.variables.count)) | 8;
  private readonly cells: Span<f64> = span<f64>(this.mostLines * this.stride);
  readonly reduced: Span<f64> = span<f64>(this.stride);
  readonly columnVariable: Span<i32> = span<i32>(this.stride);
  readonly atUpper: Span<u8> = span<u8>(this.stride);
  readonly value: Span<f64> = span<f64>(this.mostLines);
  private readonly norm: Span<f64> = span<f64>(this.mostLines);
  /** The bounds of each line's unknown. */
  private readonly lower: Span<f64> = span<f64>(this.mostLines);
  private readonly upper: Span<f64> = span<f64>(this.mostLines);
  readonly lineVariable: Span<i32> = span<i32>(this.mostLines);
  readonly fixing: Span<u8> = span<u8>(this.variables.count);
  /** For a variable: its line plus one, or its column with the bits inverted, or 0 if it has neither. */
  private readonly home: Span<i32> = span<i32>(this.variables.count);

  constructor(
    readonly host: Host,
    readonly variables: Variables,
    private readonly rows: Rows,
  ) {}

  line(index: i32): Span<f64> {
    return this.cells.from(index * this.stride);
  }

  /** A line's squared length: its steepest-edge weight. Few lines are asked for theirs between two pivots. */
  normOf(index: i32): f64 {
    if (this.norm[index] == STALE) this.norm[index] = squaredLength(this.line(index), this.width);
    return this.norm[index];
  }

  setShape(columns: i32, lines: i32, bound: f64): void {
    this.width = columns;
    this.height = lines;
    this.objective = bound;
  }

  placeInLine(variable: i32, index: i32): void {
    this.lineVariable[index] = variable;
    this.norm[index] = STALE;
    this.lower[index] = variable >= 0 && this.fixing[variable] == REMOVED ? 1 : 0;
    this.upper[index] = variable < 0 ? Infinity : this.fixing[variable] == KEPT ? 0 : 1;
    if (variable >= 0) this.home[variable] = index + 1;
  }

  /** How far a line's unknown must move to be within its bounds. */
  changeNeeded(index: i32): f64 {
    const current = this.value[index];
    return min(max(current, this.lower[index]), this.upper[index]) - current;
  }

  /** Fills `lines` with those whose unknown is out of its bounds by more than the margin, and returns their number. */
  listOutOfBounds(lines: Span<i32>, margin: f64): i32 {
    const value = this.value;
    const lower = this.lower;
    const upper = this.upper;
    let count = 0;
    for (let i = 0, end = this.height; i < end; i++) {
      lines[count] = i;
      count += <i32>(value[i] + margin < lower[i]) | <i32>(value[i] - margin > upper[i]);
    }
    return count;
  }

  placeInColumn(variable: i32, column: i32, upper: bool): void {
    this.columnVariable[column] = variable;
    this.atUpper[column] = <u8>upper;
    if (variable >= 0) this.home[variable] = ~column;
  }

  clear(): void {
    for (let i = 0; i < this.height; i++) if (this.lineVariable[i] >= 0) this.home[this.lineVariable[i]] = 0;
    for (let j = 0; j < this.width; j++) if (this.columnVariable[j] >= 0) this.home[this.columnVariable[j]] = 0;
    this.setShape(0, 0, 0);
  }

  private priceOf(v: i32): f64 {
    const cost = this.variables.cost[v];
    const most = min<f64>(PERTURBATION * cost, MOST_PERTURBATION);
    return (cost + (most * <f64>(mix(v) >> 54)) / 1024) / this.variables.unit;
  }

  private addColumn(v: i32): void {
    if (this.width == padded(this.width)) {
      for (let i = 0; i < this.height; i++) this.line(i).from(this.width).zero(8);
      this.reduced.from(this.width).zero(8);
    }
    this.reduced[this.width] = this.priceOf(v);
    this.placeInColumn(v, this.width++, false);
  }

  private deleteColumn(column: i32): void {
    const last = --this.width;
    const variable = this.columnVariable[column];
    for (let i = 0; i < this.height; i++) {
      const cellsOf = this.line(i);
      if (cellsOf[column] != 0) this.norm[i] = STALE;
      cellsOf[column] = cellsOf[last];
      cellsOf[last] = 0;
    }
    this.reduced[column] = this.reduced[last];
    this.reduced[last] = 0;
    this.placeInColumn(this.columnVariable[last], column, this.atUpper[last] != 0);
    this.home[variable] = 0;
  }

  /** Forgets the variables that no tight row holds. Call when no surplus has a line. */
  deleteIdleColumns(): void {
    for (let column = this.width - 1; column >= 0; column--) {
      const v = this.columnVariable[column];
      if (v < 0 || this.atUpper[column] || abs(this.reduced[column] - this.priceOf(v)) > 1e-11) continue;
      let i = 0;
      while (i < this.height && abs(this.line(i)[column]) < 1e-11) i++;
      if (i == this.height) this.deleteColumn(column);
    }
  }

  /** Only a surplus may be forgotten. */
  deleteLine(index: i32): void {
    const last = --this.height;
    this.line(index).copy(this.line(last), padded(this.width));
    this.value[index] = this.value[last];
    this.placeInLine(this.lineVariable[last], index);
  }

  /** Gives a row's surplus a line. False if there is no room for it or for its variables. */
  addLine(row: i32): bool {
    const members = this.rows.variablesOf(row);
    const size = this.rows.sizeOf(row);
    const coefficients = this.rows.coefficientsOf(row);
    this.host.count(size * (this.width + 20), 0.3);
    for (let i = 0; i < size; i++) {
      const v = members[i];
      if (this.home[v] != 0 || this.fixing[v] != FREE || this.variables.cost[v] == Infinity) continue;
      if (this.width == this.host.tuning.tableauColumns) return false;
      this.addColumn(v);
    }
    if (this.height == this.mostLines) return false;
    const sum = this.line(this.height);
    let surplus = -(<f64>this.rows.demandOf(row));
    sum.zero(padded(this.width));
    for (let i = 0; i < size; i++) {
      const place = this.home[members[i]];
      const factor = <f64>coefficientAt(coefficients, i);
      if (place > 0) {
        addScaled(sum, this.line(place - 1), factor, this.width);
        surplus += factor * this.value[place - 1];
      } else if (place < 0) {
        sum[~place] += this.atUpper[~place] ? -factor : factor;
        surplus += factor * <f64>this.atUpper[~place];
      } else if (this.fixing[members[i]] == REMOVED) surplus += factor;
    }
    this.value[this.height] = surplus;
    this.placeInLine(~row, this.height++);
    return true;
  }

  /** A basic variable keeps its line until the simplex method drives it out. */
  fix(v: i32, state: u8): void {
    const place = this.home[v];
    this.fixing[v] = state;
    if (place == 0 && state == REMOVED) this.objective += this.priceOf(v);
    if (place > 0) this.placeInLine(v, place - 1);
    if (place >= 0) return;
    const column = ~place;
    if ((this.atUpper[column] != 0) != (state == REMOVED)) {
      for (let i = 0; i < this.height; i++) this.value[i] += this.line(i)[column];
      this.objective += this.reduced[column];
    }
    this.deleteColumn(column);
  }

  /** Moves a line's variable by `change`, onto a bound, and makes a column's variable basic in its place. */
  pivot(index: i32, column: i32, change: f64): void {
    const width = this.width;
    const stride = this.stride;
    const solved = this.line(index);
    const step = change / solved[column];
    const scale = -1 / solved[column];
    const leaving = this.lineVariable[index];
    const entering = this.columnVariable[column];
    const wasUpper = this.atUpper[column] != 0;
    solved[column] = change > 0 ? -1 : 1;
    scaleBy(solved, scale, width);

    const norm = this.norm;
    const value = this.value;
    let changed = 4;
    for (let i = 0, end = this.height, other = this.cells; i < end; i++, other = other.from(stride)) {
      const factor = other[column];
      if (i == index) continue;
      other[column] = 0;
      if (abs(factor) < 1e-12) continue;
      addScaled(other, solved, factor, width);
      norm[i] = STALE;
      value[i] += factor * step;
      changed++;
    }
    this.host.count(changed * width + 25 * this.height, 0.33);
    const price = max<f64>(0, this.reduced[column]);
    this.reduced[column] = 0;
    addScaled(this.reduced, solved, price, width);
    this.objective += price * step;

    if (wasUpper) scaleBy(solved, -1, width);
    value[index] = wasUpper ? 1 - step : step;
    this.placeInLine(entering, index);
    this.placeInColumn(leaving, column, change < 0);
    if (leaving >= 0 && this.fixing[leaving] != FREE) this.deleteColumn(column);
  }
}
