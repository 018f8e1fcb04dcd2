import { Host } from "./host";
import { List, Span, span } from "./memory";
import { Random } from "./random";
import { Variables } from "./variables";

/** A vertex's gain and loss share one word, so that one addition can change both. */
export const GAIN: i64 = 1;
export const LOSS: i64 = 1 << 32;

/** The local search's policy, and what each vertex is worth to it. */
@unmanaged
export class Scores {
  public readonly policy: List = new List();
  /** The policy's cost. */
  public total: f64 = 0;
  /** How promising each vertex is thought to be, from 0. One more than this scales its gain and its loss. */
  public readonly appeal: Span<f32> = span<f32>(this.variables.count);
  /** Doubles as a mark. */
  readonly movedAt: Span<i32> = span<i32>(this.variables.count);
  /** One more than a vertex's place in `policy`; 0 when it is kept. */
  private readonly placeOf: Span<i32> = span<i32>(this.variables.count);
  private readonly scores: Span<i64> = span<i64>(this.variables.count);
  private readonly cost: Span<f64> = this.variables.cost;
  /** For each place in `policy`, its vertex's appeal for its cost, as a float. */
  private readonly rates: List = new List();
  private readonly worths: Span<f32> = span<f32>(this.host.tuning.scannedRemovals + 4);
  private step: i32 = 0;

  constructor(
    private readonly host: Host,
    private readonly variables: Variables,
    private readonly random: Random,
  ) {}

  /** Empties the policy too. */
  reset(): void {
    this.placeOf.zero(this.variables.count);
    this.scores.zero(this.variables.count);
    this.movedAt.zero(this.variables.count);
    this.step = 0;
    this.policy.length = 0;
    this.rates.length = 0;
    this.total = 0;
  }

  inPolicy(v: i32): bool {
    return this.placeOf[v] != 0;
  }

  /** The weight of the violated rows that hold a vertex. */
  private gainOf(v: i32): i32 {
    return <i32>this.scores[v];
  }

  /** For a removed vertex, the weight of the rows that would be short without it. */
  lossOf(v: i32): i32 {
    return load<i32>(this.scores.at(v), 4);
  }

  /** `amount` is a multiple of `GAIN`, of `LOSS`, or of their sum. */
  credit(v: i32, amount: i64): void {
    this.scores[v] += amount;
  }

  creditAll(members: Span<i32>, size: i32, amount: i64): void {
    const all = this.scores;
    this.host.count(size + 6, 1.2);
    for (let i = 0; i < size; i++) all[members[i]] += amount;
  }

  private rateOf(v: i32): f32 {
    return (1 + this.appeal[v]) / <f32>this.cost[v];
  }

  /** Call when `appeal` has changed. */
  public refreshRates(): void {
    for (let i = 0; i < this.policy.length; i++)
      this.rates.items[i] = reinterpret<i32>(this.rateOf(this.policy.items[i]));
  }

  /** Call before the rows hear of it: the violated ones that hold the vertex are those that will need it. */
  joinPolicy(v: i32): void {
    this.scores[v] = <i64>this.gainOf(v) * (GAIN + LOSS);
    this.policy.push(v);
    this.rates.push(reinterpret<i32>(this.rateOf(v)));
    this.placeOf[v] = this.policy.length;
    this.total += this.cost[v];
    this.movedAt[v] = ++this.step;
  }

  leavePolicy(v: i32): void {
    const last = this.policy.items[--this.policy.length];
    this.policy.items[this.placeOf[v] - 1] = last;
    this.rates.items[this.placeOf[v] - 1] = this.rates.items[--this.rates.length];
    this.placeOf[last] = this.placeOf[v];
    this.placeOf[v] = 0;
    this.total -= this.cost[v];
    this.movedAt[v] = ++this.step;
  }

  /** The kept vertex among some that helps most for its cost, or −1 if none may go. */
  mostUseful(members: Span<i32>, size: i32, avoid: i32): i32 {
    let chosen = -1;
    let chosenWorth: f32 = 0;
    for (let i = 0; i < size; i++) {
      const v = members[i];
      if (this.inPolicy(v) || this.cost[v] == Infinity) continue;
      const worth: f32 = v == avoid ? 0 : <f32>this.gainOf(v) * this.rateOf(v);
      if (chosen < 0 || worth > chosenWorth || (worth == chosenWorth && this.movedAt[v] < this.movedAt[chosen])) {
        chosen = v;
        chosenWorth = worth;
      }
    }
    return chosen;
  }

  /** Fills `worths` with the loss for its cost of `count` places from `first`, and pads it to whole vectors. */
  private weighLosses(first: i32, count: i32): void {
    const members = this.policy.items.from(first);
    const factors = changetype<Span<f32>>(this.rates.items.from(first));
    const all = this.scores;
    const worths = this.worths;
    let i = 0;
    for (; i + 4 <= count; i += 4) {
      let losses = v128.load32_zero(all.at(members[i]), 4);
      losses = v128.load32_lane(all.at(members[i + 1]), losses, 1, 4);
      losses = v128.load32_lane(all.at(members[i + 2]), losses, 2, 4);
      losses = v128.load32_lane(all.at(members[i + 3]), losses, 3, 4);
      v128.store(worths.at(i), f32x4.mul(f32x4.convert_i32x4_s(losses), v128.load(factors.at(i))));
    }
    for (; i < count; i++) worths[i] = <f32>this.lossOf(members[i]) * factors[i];
    v128.store(worths.at(count), f32x4.splat(Infinity));
  }

  /** The removed vertex that is missed least for its cost; `avoid` only if there is no other. */
  leastUseful(avoid: i32): i32 {
    const count = min(this.policy.length, this.host.tuning.scannedRemovals);
    const spare = this.policy.length - count;
    const first = spare > 0 ? min(spare, max(0, this.random.below(this.policy.length + count) - count)) : 0;
    const worths = this.worths;
    this.host.count(count + 10, 1.5);
    this.weighLosses(first, count);
    if (avoid >= 0 && <u32>(this.placeOf[avoid] - 1 - first) < <u32>count)
      worths[this.placeOf[avoid] - 1 - first] = f32.MAX_VALUE;
    // Floats that are not negative compare as whole numbers do, which is quicker.
    let least = v128.load(worths.at(0));
    for (let i = 4; i < count; i += 4) least = i32x4.min_s(least, v128.load(worths.at(i)));
    least = i32x4.min_s(least, i64x2.shuffle(least, least, 1, 0));
    least = i32x4.min_s(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
    let chosen = -1;
    for (let i = 0; i < count; i += 4) {
      for (let ties = i32x4.bitmask(i32x4.eq(least, v128.load(worths.at(i)))); ties != 0; ties &= ties - 1) {
        const v = this.policy.items[first + i + ctz(ties)];
        if (chosen < 0 || this.movedAt[v] < this.movedAt[chosen]) chosen = v;
      }
    }
    return chosen;
  }
}
