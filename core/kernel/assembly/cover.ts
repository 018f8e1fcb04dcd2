import { Host, shouldStop } from "./host";
import { List, listAt, lists, Span } from "./memory";
import { Random } from "./random";
import { Rows } from "./rows";
import { GAIN, LOSS, Scores } from "./scores";
import { Presence, Variables } from "./variables";

/** No score exceeds the sum of the weights, and a score has 32 bits. */
const MOST_RAISES = 1 << 30;
const MOVES_BETWEEN_POLLS = 256;

/** What the search knows of one row. */
@unmanaged
class Demand {
  /** How many more of its vertices must go. */
  deficit: i32 = 0;
  /** The exclusive or of its removed vertices: the vertex itself when there is one. */
  removed: i32 = 0;
  weight: i32 = 0;
  /** Its place in `violated`. */
  slot: i32 = 0;
}

/** Weighted local search for a cheap policy that brings every known clique down to the level. */
@unmanaged
export class Cover {
  private readonly random: Random = new Random(this.host.seed);
  public readonly scores: Scores = new Scores(this.host, this.variables, this.random);
  public readonly rows: Rows = new Rows();
  public readonly violated: List = new List();
  private readonly rowsOf: List = lists(this.variables.count);
  private readonly demands: List = new List();
  private readonly renumbered: List = new List();
  /** The rows that the last move took between violated and satisfied, and between satisfied and having one to spare. */
  private readonly flipped: List = new List();
  private readonly eased: List = new List();
  private readonly best: List = new List();
  private level: i32 = 0;
  private raises: i32 = 0;

  public constructor(
    private readonly host: Host,
    readonly variables: Variables,
  ) {}

  private demandOf(row: i32): Demand {
    return changetype<Demand>(this.demands.items.from(4 * row));
  }

  rowsHolding(v: i32): i32 {
    return listAt(this.rowsOf, v).length;
  }

  private creditRow(row: i32, amount: i64): void {
    this.scores.creditAll(this.rows.variablesOf(row), this.rows.sizeOf(row), amount);
  }

  private markViolated(row: i32): void {
    this.demandOf(row).slot = this.violated.length;
    this.violated.push(row);
    this.rows.touch(row);
    this.creditRow(row, GAIN * this.demandOf(row).weight);
  }

  private markSatisfied(row: i32): void {
    const demand = this.demandOf(row);
    const last = this.violated.items[--this.violated.length];
    this.violated.items[demand.slot] = last;
    this.demandOf(last).slot = demand.slot;
    this.creditRow(row, -GAIN * demand.weight);
  }

  /** Changes the deficits of v's rows by ±1, and lists those that matter. A branch here could not be predicted. */
  private shiftDeficits(v: i32, change: i32): void {
    const count = listAt(this.rowsOf, v).length;
    const mine = listAt(this.rowsOf, v).items;
    this.host.count(count + 10, 3);
    this.flipped.reserve(count);
    this.eased.reserve(count);
    const all: Span<i32> = this.demands.items;
    const flips = this.flipped.items;
    const eases = this.eased.items;
    const flipsAt = <i32>(change > 0);
    let flipCount = 0;
    let easeCount = 0;
    for (let i = 0; i < count; i++) {
      const row = mine[i];
      const demand = changetype<Demand>(all.from(4 * row));
      const deficit = demand.deficit + change;
      demand.deficit = deficit;
      demand.removed ^= v;
      flips[flipCount] = row;
      eases[easeCount] = row;
      flipCount += <i32>(deficit == flipsAt);
      easeCount += <i32>(deficit == flipsAt - 1);
    }
    this.flipped.length = flipCount;
    this.eased.length = easeCount;
  }

  /** Credits the removed vertices of the `eased` rows, but for `v` if that has just been removed. */
  private creditEased(v: i32, sign: i64): void {
    const joined = sign < 0 ? v : 0;
    for (let i = 0; i < this.eased.length; i++) {
      const row = this.eased.items[i];
      const demand = this.demandOf(row);
      const needed = this.rows.sizeOf(row) - this.level;
      if (needed == 1) this.scores.credit(demand.removed ^ joined, sign * LOSS * demand.weight);
      else if (needed > 1) this.creditRow(row, sign * LOSS * demand.weight);
    }
  }

  remove(v: i32): void {
    this.shiftDeficits(v, -1);
    this.creditEased(v, -1);
    this.scores.joinPolicy(v);
    for (let i = 0; i < this.flipped.length; i++) this.markSatisfied(this.flipped.items[i]);
  }

  private restore(v: i32): void {
    this.shiftDeficits(v, 1);
    this.creditEased(v, 1);
    this.scores.leavePolicy(v);
    for (let i = 0; i < this.flipped.length; i++) this.markViolated(this.flipped.items[i]);
  }

  private enrol(row: i32): void {
    const members = this.rows.variablesOf(row);
    const demand = this.demandOf(row);
    demand.deficit = this.rows.sizeOf(row) - this.level;
    this.host.count(this.rows.sizeOf(row), 12);
    demand.weight = 1;
    demand.removed = 0;
    for (let i = 0; i < this.rows.sizeOf(row); i++) {
      const v = members[i];
      listAt(this.rowsOf, v).push(row);
      if (!this.scores.inPolicy(v)) continue;
      demand.deficit--;
      demand.removed ^= v;
    }
    if (demand.deficit > 0) this.markViolated(row);
    if (demand.deficit >= 0) this.creditRow(row, LOSS);
  }

  /** Adds a list of cliques to the rows. Moves those that were new to its front, and returns their length. */
  public take(cliques: Span<i32>, length: i32): i32 {
    let kept = 0;
    this.host.count(length, 8);
    for (let at = 0, size = 0; at < length; at += size + 1) {
      size = cliques[at];
      if (!this.rows.add(cliques.from(at + 1), null, size, 0)) continue;
      cliques.from(kept).copy(cliques.from(at), size + 1);
      kept += size + 1;
      this.demands.reserve(4 * this.rows.count);
      this.demands.length = 4 * this.rows.count;
      this.enrol(this.rows.count - 1);
    }
    return kept;
  }

  /** Starts afresh at a level, from a policy of `size` vertices and with at most about `rowLimit` rows. */
  public reset(newLevel: i32, start: Span<i32>, size: i32, rowLimit: i32): void {
    if (this.rows.count > rowLimit) this.rows.evict(rowLimit, this.renumbered);
    this.level = newLevel;
    this.raises = 0;
    this.violated.length = 0;
    this.scores.reset();
    this.host.count(this.variables.count, 3);
    for (let v = 0; v < this.variables.count; v++) listAt(this.rowsOf, v).length = 0;
    for (let i = 0; i < size; i++) if (!this.scores.inPolicy(start[i])) this.scores.joinPolicy(start[i]);
    for (let row = 0; row < this.rows.count; row++) this.enrol(row);
  }

  public writeTo(presence: Presence): void {
    this.host.count(this.variables.count, 1);
    for (let v = 0, end = this.variables.count; v < end; v++) presence[v] = 1;
    for (let i = 0; i < this.scores.policy.length; i++) presence[this.scores.policy.items[i]] = 0;
  }

  /** Lists the rows that the policy only just satisfies. */
  listTight(tight: List): void {
    tight.length = 0;
    this.host.count(this.rows.count, 2);
    for (let row = 0; row < this.rows.count; row++) if (this.demandOf(row).deficit == 0) tight.push(row);
  }

  /** The most useful vertex of a random violated row, or −1 if none of that row may go. */
  private pickRemoval(avoid: i32): i32 {
    const row = this.violated.items[this.random.below(this.violated.length)];
    return this.scores.mostUseful(this.rows.variablesOf(row), this.rows.sizeOf(row), avoid);
  }

  /** Gives back every vertex that no row needs. */
  public trim(): void {
    for (let i = this.scores.policy.length - 1; i >= 0; i--)
      if (this.scores.lossOf(this.scores.policy.items[i]) == 0) this.restore(this.scores.policy.items[i]);
  }

  /** Satisfies every row greedily, whatever the cost. False if some row has too few vertices that may go. */
  public complete(): bool {
    while (this.violated.length > 0) {
      const v = this.pickRemoval(-1);
      if (v < 0) return false;
      this.remove(v);
    }
    return true;
  }

  private raiseWeights(): void {
    if (this.raises > MOST_RAISES) return;
    const count = min(this.violated.length, this.host.tuning.raisedAtOnce);
    const first = count < this.violated.length ? this.random.below(this.violated.length - count + 1) : 0;
    this.raises += count;
    for (let i = first; i < first + count; i++) {
      const row = this.violated.items[i];
      this.demandOf(row).weight++;
      this.creditRow(row, GAIN + LOSS);
    }
  }

  private returnToBest(): void {
    // `movedAt` is negated for a moment to mark the best policy's vertices.
    for (let i = 0; i < this.best.length; i++) {
      const v = this.best.items[i];
      if (!this.scores.inPolicy(v)) this.remove(v);
      this.scores.movedAt[v] = ~this.scores.movedAt[v];
    }
    for (let i = this.scores.policy.length - 1; i >= 0; i--) {
      const v = this.scores.policy.items[i];
      if (this.scores.movedAt[v] < 0) this.scores.movedAt[v] = ~this.scores.movedAt[v];
      else this.restore(v);
    }
  }

  /** Swaps vertices within `limit` until every row is satisfied. Returns the moves left, or −1 if they ran out. */
  public satisfyWithin(limit: f64, moves: i32): i32 {
    let added = -1;
    let dropped = -1;
    for (let left = moves; left > 0; left--) {
      while (this.scores.total > limit && this.scores.policy.length > 0) {
        dropped = this.scores.leastUseful(added);
        this.restore(dropped);
      }
      if (this.violated.length == 0) return left;
      if (left % MOVES_BETWEEN_POLLS == 0 && shouldStop()) break;
      this.rows.clock++;
      this.raiseWeights();
      added = this.pickRemoval(dropped);
      if (added < 0) break;
      this.remove(added);
    }
    return -1;
  }

  /**
   * Makes a policy that satisfies every row cheaper, until it costs at most `goal` or `patience` moves bring
   * no gain. It ends on the cheapest one seen.
   */
  public improve(goal: f64, patience: i32): void {
    this.trim();
    while (this.scores.total > goal && this.scores.policy.length > 0) {
      this.best.length = 0;
      this.best.append(this.scores.policy.items, this.scores.policy.length);
      if (this.satisfyWithin(this.scores.total - 1, patience) < 0) {
        this.returnToBest();
        return;
      }
    }
  }
}
