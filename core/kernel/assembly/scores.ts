import { cost, vertices } from "./graph";
import { List, lists, Span, span, unset } from "./memory";
import { randomBelow } from "./random";

// The local search's policy, and what each vertex is worth to it.

/** Of a larger policy, only a stretch this long is searched for the least useful vertex. */
const SCANNED = 1024;

/** A vertex's gain and loss are the halves of one word, so that one addition can change both. */
export const GAIN: i64 = 1;
export const LOSS: i64 = 1 << 32;

/** The policy being worked on, and its cost. */
export const policy: List = lists(1);
export let coverCost: f64 = 0;
/** How promising each vertex is thought to be, from 0. One more than this scales its gain and its loss. */
export let appeal: Span<f32> = unset<f32>();

/** One more than a vertex's place in `policy`; 0 when it is kept. */
let placeOf: Span<i32> = unset<i32>();
let scores: Span<i64> = unset<i64>();
/** Doubles as a mark. */
export let movedAt: Span<i32> = unset<i32>();
let step = 0;
/** For each place in `policy`, its vertex's appeal for its cost, as a float. */
const rates = lists(1);
const worths = span<f32>(SCANNED + 4);

export function allocateScores(): void {
  placeOf = span<i32>(vertices);
  scores = span<i64>(vertices);
  movedAt = span<i32>(vertices);
  appeal = span<f32>(vertices);
}

/** Empties the policy too. */
export function resetScores(): void {
  placeOf.zero(vertices);
  scores.zero(vertices);
  movedAt.zero(vertices);
  step = 0;
  policy.length = 0;
  rates.length = 0;
  coverCost = 0;
}

export function inPolicy(v: i32): bool {
  return placeOf[v] != 0;
}

/** The weight of the violated rows that hold a vertex. */
function gainOf(v: i32): i32 {
  return <i32>scores[v];
}

/** For a removed vertex, the weight of the rows that would be short without it. */
export function lossOf(v: i32): i32 {
  return load<i32>(scores.at(v), 4);
}

/** `amount` is a multiple of `GAIN`, of `LOSS`, or of their sum. */
export function credit(v: i32, amount: i64): void {
  scores[v] += amount;
}

export function creditAll(members: Span<i32>, size: i32, amount: i64): void {
  const all = scores;
  for (let i = 0; i < size; i++) all[members[i]] += amount;
}

function rateOf(v: i32): f32 {
  return (1 + appeal[v]) / <f32>cost[v];
}

/** Call when `appeal` has changed. */
export function refreshRates(): void {
  for (let i = 0; i < policy.length; i++) rates.items[i] = reinterpret<i32>(rateOf(policy.items[i]));
}

/** Call before the rows hear of it: the violated ones that hold the vertex are those that will need it. */
export function joinPolicy(v: i32): void {
  scores[v] = <i64>gainOf(v) * (GAIN + LOSS);
  policy.push(v);
  rates.push(reinterpret<i32>(rateOf(v)));
  placeOf[v] = policy.length;
  coverCost += cost[v];
  movedAt[v] = ++step;
}

export function leavePolicy(v: i32): void {
  const last = policy.items[--policy.length];
  policy.items[placeOf[v] - 1] = last;
  rates.items[placeOf[v] - 1] = rates.items[--rates.length];
  placeOf[last] = placeOf[v];
  placeOf[v] = 0;
  coverCost -= cost[v];
  movedAt[v] = ++step;
}

/** The kept vertex among some that helps most for its cost, or −1 if none may go. */
export function mostUseful(members: Span<i32>, size: i32, avoid: i32): i32 {
  let chosen = -1;
  let chosenWorth: f32 = 0;
  for (let i = 0; i < size; i++) {
    const v = members[i];
    if (inPolicy(v) || cost[v] == Infinity) continue;
    const worth: f32 = v == avoid ? 0 : <f32>gainOf(v) * rateOf(v);
    if (chosen < 0 || worth > chosenWorth || (worth == chosenWorth && movedAt[v] < movedAt[chosen])) {
      chosen = v;
      chosenWorth = worth;
    }
  }
  return chosen;
}

/** Fills `worths` with the loss for its cost of `count` places from `first`, and pads it to whole vectors. */
function weighLosses(first: i32, count: i32): void {
  const members = policy.items.from(first);
  const factors = changetype<Span<f32>>(rates.items.from(first));
  const all = scores;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    let losses = v128.load32_zero(all.at(members[i]), 4);
    losses = v128.load32_lane(all.at(members[i + 1]), losses, 1, 4);
    losses = v128.load32_lane(all.at(members[i + 2]), losses, 2, 4);
    losses = v128.load32_lane(all.at(members[i + 3]), losses, 3, 4);
    v128.store(worths.at(i), f32x4.mul(f32x4.convert_i32x4_s(losses), v128.load(factors.at(i))));
  }
  for (; i < count; i++) worths[i] = <f32>lossOf(members[i]) * factors[i];
  v128.store(worths.at(count), f32x4.splat(Infinity));
}

/** The removed vertex that is missed least for its cost; `avoid` only if there is no other. */
export function leastUseful(avoid: i32): i32 {
  const count = min(policy.length, SCANNED);
  const spare = policy.length - count;
  const first = spare > 0 ? min(spare, max(0, randomBelow(policy.length + count) - count)) : 0;
  weighLosses(first, count);
  if (avoid >= 0 && <u32>(placeOf[avoid] - 1 - first) < <u32>count) worths[placeOf[avoid] - 1 - first] = f32.MAX_VALUE;
  // Floats that are not negative compare as whole numbers do, which is quicker.
  let least = v128.load(worths.at(0));
  for (let i = 4; i < count; i += 4) least = i32x4.min_s(least, v128.load(worths.at(i)));
  least = i32x4.min_s(least, i64x2.shuffle(least, least, 1, 0));
  least = i32x4.min_s(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
  let chosen = -1;
  for (let i = 0; i < count; i += 4) {
    for (let ties = i32x4.bitmask(i32x4.eq(least, v128.load(worths.at(i)))); ties != 0; ties &= ties - 1) {
      const v = policy.items[first + i + ctz(ties)];
      if (chosen < 0 || movedAt[v] < movedAt[chosen]) chosen = v;
    }
  }
  return chosen;
}
