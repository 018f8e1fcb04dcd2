import { pausing, startSweep, stopped } from "./allowance";
import { coverRows, removeInCover } from "./cover";
import { clique, cliquePresence, cliqueSize, emitClique, foundCount } from "./found";
import { cost, degree, innerDegree, loaded, neighboursOf, presence } from "./graph";
import { List, lists } from "./memory";
import { parts } from "./parts";
import {
  Outcome,
  removeVertex,
  returnVertex,
  searchPart,
  searchRoot,
  searchRootThrough,
  searchRootWeighted,
} from "./root";
import { coverCost } from "./scores";

// Searches the roots `first`, `first` + `stride`, … below `end`. A sweep returns the first root that it
// did not finish, which is `end` or more when it finished them all.

export enum Goal {
  /** One clique above the level from each root that has one. */
  Collect,
  /** The same at a fractional point. */
  Fractional,
  /** Ever larger cliques: each one found raises the level to its size. */
  Largest,
  /** Removes vertices to break each clique found, and collects once the budget is spent. */
  Repair,
}

/** Roots where the last sweep gave up at the node limit, or left a clique standing. */
export let unsettled: i32 = 0;
/** The level at which the last sweep ended. */
export let sweepLevel: i32 = 0;

/** For a sweep inside one root: the places of its fixed vertices, and then of those that it goes through. */
export const partPlaces: List = lists(1);

let partRoot = -1;
let partFixed = 0;
let splitFrom = 0;
let nodeLimit = 0;
let cliqueLimit = 0;
let margin: f32 = 0;
let budget: f64 = 0;

export function configureSweep(nodesPerRoot: i32, maxCliques: i32, minViolation: f32, repairBudget: f64): void {
  nodeLimit = nodesPerRoot;
  cliqueLimit = maxCliques;
  margin = minViolation;
  budget = repairBudget;
}

/** `root` is −1 for a sweep of the whole graph. `splitNodes` is 0 if no root may be split. */
export function configureParts(root: i32, fixed: i32, splitNodes: i32): void {
  partRoot = root;
  partFixed = fixed;
  splitFrom = splitNodes;
}

/** Brings the last clique down to the level with the vertices that lie in the most known cliques. */
function breakClique(): bool {
  for (let excess = <i32>cliquePresence() - sweepLevel; excess > 0; excess--) {
    let best = -1;
    let bestWorth: f64 = 0;
    for (let i = 0; i < cliqueSize; i++) {
      const v = clique[i];
      if (presence[v] == 0 || coverCost + cost[v] > budget) continue;
      const worth = (<f64>coverRows(v) + Math.sqrt(degree(v) + 1)) / cost[v];
      if (worth <= bestWorth) continue;
      best = v;
      bestWorth = worth;
    }
    if (best < 0) return false;
    removeVertex(best);
    removeInCover(best);
  }
  return true;
}

function search(root: i32, goal: Goal): Outcome {
  if (partRoot >= 0) return searchPart(partRoot, partPlaces, partFixed, partFixed + root, sweepLevel, splitFrom);
  if (goal == Goal.Fractional) return searchRootWeighted(root, sweepLevel, margin, nodeLimit);
  return searchRoot(root, sweepLevel, nodeLimit, splitFrom);
}

function settle(root: i32, goal: Goal): bool {
  while (true) {
    const outcome = search(root, goal);
    if (outcome != Outcome.Found) return outcome != Outcome.Unknown;
    emitClique();
    if (goal == Goal.Largest) sweepLevel = <i32>cliquePresence();
    else if (goal != Goal.Repair || !breakClique()) return false;
  }
}

/** Returns a removed vertex to the graph, unless a clique above the level would hold it or the host stops the search. */
export function giveBack(v: i32, level: i32): bool {
  startSweep();
  returnVertex(v);
  let outcome = searchRoot(v, level, 0);
  for (let i = innerDegree[v]; outcome == Outcome.Clear && i < degree(v) && neighboursOf(v)[i] < loaded; i++) {
    outcome = searchRootThrough(neighboursOf(v)[i], v, level);
  }
  if (outcome == Outcome.Clear && !stopped) return true;
  if (outcome == Outcome.Found) emitClique();
  removeVertex(v);
  return false;
}

export function sweep(goal: Goal, level: i32, first: i32, stride: i32, end: i32): i32 {
  startSweep();
  sweepLevel = level;
  unsettled = 0;
  parts.length = 0;
  let root = first;
  for (; root < end && foundCount < cliqueLimit && !pausing; root += stride) {
    const settled = settle(root, goal);
    if (stopped) break;
    if (!settled) unsettled++;
  }
  return root;
}
