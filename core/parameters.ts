// Every tuning number of the solver. None can make a bound wrong: they only decide where the time goes.

import type { OrderedGraph } from "./graph/ordering.js";
import { isDense } from "./kernel/search.js";

const SPARSE = {
  /** Whether disjoint cliques forecast the optimum, so that the local search can begin there. */
  forecasts: true,
  /** Whether a bound falls into components, which is what regions and rounding cuts need. */
  fallsApart: true,
  /** How many cliques a shard may bring against one candidate, in the level method and in CLIQUE-INTER. */
  cutsACandidate: 1000,
  cutsAThetaPolicy: 2000,
  /** CLIQUE-INTER leaves its root after this many rounds in a row that gain nothing. */
  idleThetaRounds: 8,
};

/** The values that differ between a large sparse core and a small dense one. */
export type Profile = Readonly<typeof SPARSE>;

const DENSE: Profile = {
  forecasts: false,
  fallsApart: false,
  cutsACandidate: 1,
  cutsAThetaPolicy: 200,
  idleThetaRounds: 40,
};

export const PARAMETERS = {
  sparse: SPARSE as Profile,
  dense: DENSE,

  schedule: {
    /** A task works for this share of the run's age, so briefly while the bounds move fast, within these seconds. */
    sliceOfAge: 0.1,
    shortestSlice: 0.02,
    longestSlice: 1,
    /** A step that was idle may catch up by this many seconds. */
    credit: 2,
    /** How much of a step's standing survives each report of a gain. */
    memory: 0.7,
    /** A task is sent again after this many slices without an answer, and no sooner than these seconds. */
    patienceInSlices: 4,
    leastPatience: 2,
    /** A budget of a curve first gets this many seconds, and some for each edge. Each later turn is so much longer. */
    firstTurn: 3,
    firstTurnPerEdge: 5e-6,
    turnGrowth: 4,
  },

  /** Each step's share of the workers' time while it gains, and once it has stopped gaining. Other steps have 1. */
  shares: {
    confirmation: { full: 3, least: 3 },
    /** With the bounds 1 apart, and further apart, when a better policy probably exists. */
    lastLocalSearch: { full: 1, least: 0.04 },
    localSearch: { full: 1, least: 0.3 },
    rootTightening: { full: 2, least: 0.05 },
  },

  /** The coordinator's pool holds so many numbers. Every checkpoint holds it all, so a small graph gets little. */
  poolWords: { least: 2 ** 20, perEdge: 4, mostForEdges: 3 * 2 ** 20, perVertex: 4, most: 2 ** 25 },

  confirmation: {
    /** How many candidates are kept, to be tried if the best is refuted. */
    candidates: 8,
    /** A candidate this far below the upper bound, which nobody has searched in full, is first confirmed halfway. */
    halfwayFrom: 4,
  },

  localSearch: {
    /** Of the workers that could do other things, one in this many runs the local search. */
    workersEach: 4,
    /** On networks, disjoint cliques account for about this share of what a level costs. */
    forecastShare: 0.7,
  },

  root: {
    /** While the local search brings the cuts, the root is solved again whenever the pool has grown by this factor. */
    poolGrowth: 1.25,
    /** From this share of the budget the root looks for its own cuts all the same. */
    ownCutsFrom: 0.97,
    /** A round takes this many cuts, and some more for each variable in the point. */
    cutsARound: 5000,
    cutsAVariable: 4,
    /** A level is given up when so many rounds close less than this share of the gap to the budget. */
    tailingRounds: 3,
    tailingShare: 0.1,
    /** After a bound below this share of the budget, the next attempt is at this share of the level. */
    farShort: 0.25,
    skipTo: 0.75,
    /** Dual ascent stops a little short, so from this share of the budget the simplex method gets a turn. */
    simplexFrom: 0.99,
    /** With fewer variables in the point, the tree's first node solves the LP sooner than HiGHS would load. */
    simplexSupport: 400,
  },

  tree: {
    /** Seconds that the tree has to itself, before regions and rounding cuts join in. Most trees end sooner. */
    headStart: 0.3,
    subtreesATask: 32,
    /** The search returns to the shallowest subtree after so many leaves, while no more than so many are open. */
    restartAfter: 10,
    restartUpTo: 1000,
  },

  regions: {
    /** Regions are joined up to this size at the first split, and up to so many times that at each next one. */
    firstSize: 60,
    sizeGrowth: 3,
    /** A region gets this many seconds in the first pass, and so many times that in each next one. */
    firstSeconds: 0.1,
    secondsGrowth: 4,
    /** A longer search would leave a proof too large to keep. */
    passes: 4,
  },

  roundingCuts: {
    /** The step has its full share while each doubling of its work closes this much of the gap to the budget. */
    fullGain: 0.5,
  },

  cliqueInter: {
    /** A round at the root gains if the objective rises by this share of the budget, or the pool grows by this factor. */
    leastGain: 0.01,
    poolGrowth: 1.5,
    /** After a round that did not, each value gets up to this much added before rounding, so that other cuts turn up. */
    noise: 0.5,
  },
};

export type Parameters = Readonly<typeof PARAMETERS>;

/** The profile for the core that holds the cliques above a level. */
export function profileOf(parameters: Parameters, graph: OrderedGraph, level: number): Profile {
  return isDense(graph, level) ? parameters.dense : parameters.sparse;
}
