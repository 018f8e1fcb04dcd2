import { cost, degeneracy, degree, innerDegree, neighboursOf, vertices } from "./graph";
import { List, lists, Span, span, unset } from "./memory";

// Greedy policies: each rule scores the first `size` vertices, and the budget goes to the best scores for their cost.

export enum Rule {
  Degree,
  /** The degree among the vertices that are left. */
  UpdatedDegree,
  Coreness,
  /** The last classes are the smallest, and each one removed whole lowers the colour bound. */
  Colour,
}

export const greedyPolicy: List = lists(1);

let scores: Span<i32> = unset<i32>();
/** The buckets of vertices by score, as linked lists that end with −1. */
let firstIn: Span<i32> = unset<i32>();
let after: Span<i32> = unset<i32>();
let takenFor: Span<i32> = unset<i32>();
let cheapest: f64 = 0;

/** Most kernels never run the battery. */
function allocate(): void {
  scores = span<i32>(vertices);
  firstIn = span<i32>(vertices + 1);
  after = span<i32>(vertices);
  takenFor = span<i32>(degeneracy + 2);
}

function leastFreeColour(v: i32): i32 {
  const inner = neighboursOf(v);
  const colours = scores;
  const taken = takenFor;
  for (let i = innerDegree[v] - 1; i >= 0; i--) taken[colours[inner[i]]] = v + 1;
  let colour = 0;
  while (taken[colour] == v + 1) colour++;
  return colour;
}

function score(rule: Rule, size: i32): void {
  if (rule == Rule.Colour) {
    takenFor.zero(degeneracy + 2);
    for (let v = 0; v < size; v++) scores[v] = leastFreeColour(v);
  } else if (rule == Rule.Coreness) {
    for (let v = size - 1; v >= 0; v--) scores[v] = max(innerDegree[v], v + 1 < size ? scores[v + 1] : 0);
  } else {
    for (let v = 0; v < size; v++) scores[v] = degree(v);
  }
}

function bucketOf(v: i32): i32 {
  return <i32>((<f64>scores[v] * cheapest) / cost[v]);
}

function file(v: i32): void {
  const bucket = bucketOf(v);
  after[v] = firstIn[bucket];
  firstIn[bucket] = v;
}

function lowerNeighbours(v: i32, size: i32): void {
  const around = neighboursOf(v);
  for (let i = 0; i < degree(v) && around[i] < size; i++) scores[around[i]]--;
}

/** Leaves the rule's policy in `greedyPolicy`. The first `size` vertices must be a core, and loaded. */
export function spendGreedily(rule: Rule, size: i32, budget: f64): void {
  if (scores == unset<i32>()) allocate();
  score(rule, size);
  cheapest = Infinity;
  let top = 0;
  for (let v = 0; v < size; v++) {
    cheapest = min(cheapest, cost[v]);
    top = max(top, scores[v]);
  }
  for (let bucket = 0; bucket <= top; bucket++) firstIn[bucket] = -1;
  for (let v = size - 1; v >= 0; v--) if (cost[v] <= budget) file(v);

  greedyPolicy.length = 0;
  for (let left = budget; top >= 0 && left >= cheapest; ) {
    const v = firstIn[top];
    if (v < 0) {
      top--;
      continue;
    }
    firstIn[top] = after[v];
    if (bucketOf(v) < top) file(v);
    else if (cost[v] <= left) {
      left -= cost[v];
      greedyPolicy.push(v);
      if (rule == Rule.UpdatedDegree) lowerNeighbours(v, size);
    }
  }
}
