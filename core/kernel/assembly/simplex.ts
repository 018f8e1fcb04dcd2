import { horizon, List, Span, span } from "./memory";
import { Pool } from "./pool";
import { Sieve } from "./sieve";
import { Snapshots } from "./snapshots";
import { Tableau } from "./tableau";
import { Presence } from "./variables";

export enum Status {
  /** No hot row is violated. */
  Optimal,
  Cutoff,
  Infeasible,
  OutOfPivots,
  /** The LP has more columns than a tableau can hold. */
  TooLarge,
}

const FEASIBLE = 1e-7;
const SMALLEST_PIVOT = 1e-6;
/** How far a reduced cost may go below 0: in the variables' unit, and in that of the costs themselves. */
const DUAL_SLACK = 1e-9;
const MOST_DUAL_SLACK = 1e-4;
const MARGIN: f32 = 1e-3;

function pushFloat(list: List, item: f64): void {
  list.push(reinterpret<i32>(<f32>item));
}

/** It takes two places. A float would lose whole units of a large cost. */
function pushDouble(list: List, item: f64): void {
  const bits = reinterpret<u64>(item);
  list.push(<i32>bits);
  list.push(<i32>(bits >> 32));
}

/**
 * The dual simplex method on a tableau. Only a few violated rows have a line at a time. They come from the
 * hot rows: those that the bases of the last nodes held.
 */
@unmanaged
export class Simplex {
  /** The solution: rows with their duals, and the free variables that are removed at least in part, with how much. */
  public readonly dualRows: List = new List();
  public readonly dualValues: List = new List();
  public readonly pointVariables: List = new List();
  public readonly pointValues: List = new List();
  public readonly pointNorms: List = new List();
  public readonly pointCrowds: List = new List();
  private readonly tableau: Tableau = new Tableau(this.pool.host, this.pool.variables, this.pool.rows);
  public readonly path: Snapshots = new Snapshots(this.tableau);
  private readonly point: Presence = this.pool.variables.newPoint();
  private readonly hot: Sieve = new Sieve(this.pool.host, this.pool.variables, this.pool.rows);
  /** For each row, when it was last made tight; 0 if it is not hot. */
  private readonly heatedAt: List = new List();
  private readonly scratch: List = new List();
  private readonly lines: Span<i32> = span<i32>(this.tableau.mostLines);
  /** At the last optimal point. */
  private readonly crowd: Span<f32> = span<f32>(this.pool.variables.count);
  private clock: i32 = 0;
  /** That of the line which `steepestLine` chose last. */
  private steepness: f64 = 0;

  public constructor(private readonly pool: Pool) {}

  /** Starts afresh. Needed when the pool's rows are renumbered, or their demands change. */
  public reset(): void {
    this.path.rewind(-1);
    this.hot.clear();
    this.heatedAt.length = 0;
    this.clock = 0;
  }

  public bound(): f64 {
    return this.tableau.objective * this.pool.variables.unit;
  }

  /** Makes a row hot, or keeps it so. */
  public heat(row: i32): void {
    while (this.heatedAt.length <= row) this.heatedAt.push(0);
    if (this.heatedAt.items[row] == 0) this.hot.add(row);
    if (this.clock == i32.MAX_VALUE) {
      for (let i = 0; i < this.heatedAt.length; i++) this.heatedAt.items[i] = min(1, this.heatedAt.items[i]);
      this.clock = 1;
    }
    this.heatedAt.items[row] = ++this.clock;
    this.pool.rows.touch(row);
  }

  private cool(): void {
    const limit = this.pool.host.tuning.tableauHotRows + 2 * this.tableau.width;
    const hot = this.hot.members;
    const count = hot.length;
    if (count < limit + (limit >> 2)) return;
    this.scratch.length = 0;
    for (let i = 0; i < count; i++) this.scratch.push(this.heatedAt.items[hot.items[i]]);
    const since = horizon(this.scratch, this.clock, limit);
    this.scratch.length = 0;
    this.scratch.append(hot.items, count);
    this.hot.clear();
    for (let i = 0; i < count; i++) {
      const row = this.scratch.items[i];
      if (this.heatedAt.items[row] >= since) this.hot.add(row);
      else this.heatedAt.items[row] = 0;
    }
  }

  private steepestLine(): i32 {
    let chosen = -1;
    let steepest: f64 = 0;
    for (let at = 0, end = this.tableau.listOutOfBounds(this.lines, FEASIBLE); at < end; at++) {
      const i = this.lines[at];
      const change = this.tableau.changeNeeded(i);
      const weight = this.tableau.normOf(i) + 1e-3;
      if (change * change <= steepest * weight) continue;
      chosen = i;
      steepest = (change * change) / weight;
    }
    this.steepness = steepest;
    return chosen;
  }

  /** Harris's ratio test: the largest pivot among those that overshoot no reduced cost by much. */
  private enteringColumn(cells: Span<f64>, sign: f64): i32 {
    const width = this.tableau.width;
    const reduced = this.tableau.reduced;
    const signs = f64x2.splat(sign);
    const never = f64x2.splat(Infinity);
    const slack = f64x2.splat(min<f64>(DUAL_SLACK, MOST_DUAL_SLACK / this.pool.variables.unit));
    let least = never;
    for (let j = 0; j < width; j += 2) {
      const rate = f64x2.mul(signs, v128.load(cells.at(j)));
      const room = f64x2.add(f64x2.pmax(v128.load(reduced.at(j)), f64x2.splat(0)), slack);
      least = f64x2.pmin(
        least,
        v128.bitselect(f64x2.div(room, rate), never, f64x2.gt(rate, f64x2.splat(SMALLEST_PIVOT))),
      );
    }
    const limit = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
    let chosen = -1;
    let largest = SMALLEST_PIVOT;
    for (let j = 0; j < width; j++) {
      const rate = sign * cells[j];
      if ((<i32>(reduced[j] <= limit * rate) & <i32>(rate > largest)) == 0) continue;
      chosen = j;
      largest = rate;
    }
    return chosen;
  }

  public writeTo(presence: Presence): void {
    const tableau = this.tableau;
    tableau.host.count(this.pool.variables.count, 0.3);
    const whole = f32x4.splat(1);
    for (let v = 0, end = this.pool.variables.count; v < end; v += 4) v128.store(presence.at(v), whole);
    for (let i = 0; i < this.path.decided.length; i++)
      if (this.path.decided.items[i] & 1) presence[this.path.decided.items[i] >> 1] = 0;
    for (let j = 0; j < tableau.width; j++) if (tableau.atUpper[j]) presence[tableau.columnVariable[j]] = 0;
    for (let i = 0; i < tableau.height; i++)
      if (tableau.lineVariable[i] >= 0) presence[tableau.lineVariable[i]] = <f32>(1 - tableau.value[i]);
  }

  private dropSurpluses(): void {
    const tableau = this.tableau;
    for (let i = tableau.height - 1; i >= 0; i--) if (tableau.lineVariable[i] < 0) tableau.deleteLine(i);
    tableau.deleteIdleColumns();
  }

  /** Pivots until no hot row is violated, or the bound passes the cutoff. */
  public run(cutoff: f64, mostPivots: i32): Status {
    const tableau = this.tableau;
    let first: f64 = 0;
    for (let left = mostPivots; tableau.objective * this.pool.variables.unit <= cutoff; ) {
      let index = this.steepestLine();
      if (index < 0 || this.steepness < this.pool.host.tuning.tableauStale * first) {
        this.dropSurpluses();
        this.writeTo(this.point);
        this.pool.pickViolated(
          this.point,
          MARGIN,
          this.pool.host.tuning.tableauLinesAdded + (tableau.height >> 4),
          this.hot.suspects(this.point),
        );
        for (let i = 0; i < this.pool.picked.length; i++)
          if (!tableau.addLine(this.pool.picked.items[i])) return Status.TooLarge;
        index = this.steepestLine();
        if (index < 0) {
          this.countCrowds();
          return Status.Optimal;
        }
        first = this.steepness;
      }
      if (left-- == 0) return Status.OutOfPivots;
      const change = tableau.changeNeeded(index);
      const column = this.enteringColumn(tableau.line(index), change > 0 ? 1 : -1);
      if (column < 0) return Status.Infeasible;
      if (tableau.columnVariable[column] < 0) this.heat(~tableau.columnVariable[column]);
      tableau.pivot(index, column, change);
    }
    return Status.Cutoff;
  }

  /** For each variable, counts the hot rows that hold it. A row counts less the more slack it has. */
  private countCrowds(): void {
    const rows = this.pool.rows;
    const hot = this.hot.members;
    const crowd = this.crowd;
    this.pool.countRows(hot.length, 1.5);
    crowd.zero(this.pool.variables.count);
    for (let i = 0; i < hot.length; i++) {
      const row = hot.items[i];
      const size = rows.sizeOf(row);
      const nearness: f32 = 1 + (this.pool.violation(row, this.point) * <f32>size) / <f32>rows.totals.items[row];
      if (nearness <= 0) continue;
      const variables = rows.variablesOf(row);
      for (let j = 0; j < size; j++) crowd[variables[j]] += nearness * nearness;
    }
  }

  /** Fills the solution's lists. */
  public read(): void {
    const tableau = this.tableau;
    this.dualRows.length = 0;
    this.dualValues.length = 0;
    this.pointVariables.length = 0;
    this.pointValues.length = 0;
    this.pointNorms.length = 0;
    this.pointCrowds.length = 0;
    for (let j = 0; j < tableau.width; j++) {
      const variable = tableau.columnVariable[j];
      if (variable < 0) {
        this.heat(~variable);
        this.dualRows.push(~variable);
        pushDouble(this.dualValues, tableau.reduced[j] * this.pool.variables.unit);
      } else if (tableau.atUpper[j]) {
        this.pointVariables.push(variable);
        pushFloat(this.pointValues, 1);
        pushFloat(this.pointNorms, 1);
        pushFloat(this.pointCrowds, 0);
      }
    }
    for (let i = 0; i < tableau.height; i++) {
      if (tableau.lineVariable[i] < 0 || tableau.fixing[tableau.lineVariable[i]] != 0) continue;
      this.pointVariables.push(tableau.lineVariable[i]);
      pushFloat(this.pointValues, tableau.value[i]);
      pushFloat(this.pointNorms, tableau.normOf(i));
      pushFloat(this.pointCrowds, this.crowd[tableau.lineVariable[i]]);
    }
    this.cool();
  }
}
