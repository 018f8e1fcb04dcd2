// Every tuning number of the solver. None can make a bound wrong: they only decide where the time goes.

import { isDense } from "./graph/density.js";
import type { OrderedGraph } from "./graph/ordered.js";

/** A short search for violated cliques. With no tabu steps it sweeps the anchors instead. */
export interface CliqueEffort {
  readonly tabuSteps: number;
  readonly maxCliques: number;
}

const SPARSE = {
  /** Whether disjoint cliques forecast the optimum, so that the local search can begin there. */
  forecasts: true,
  /** Whether a bound falls into components, which rounding them up, regions and further cuts all need. */
  fallsApart: true,
  /** Whether the local search breaks cliques as a sweep meets them, or has the tabu search bring them. */
  repairs: true,
  /** The cliques that the local search keeps, and how many more for each variable that its policy removes. */
  searchRows: 100_000,
  searchRowsARemoval: 60,
  mostSearchRows: 2_000_000,
  /** It gives up on an anchor after so many nodes, and leaves that to the confirmation. */
  searchNodes: 20_000,
  /** How many cliques a shard may bring against one candidate, in the level method and in CLIQUE-INTER. */
  cutsACandidate: 1000,
  cutsAThetaPolicy: 2000,
  /** The searches against the root's point, against a node's, and against a policy in the tree. */
  rootCliques: { tabuSteps: 0, maxCliques: Infinity } as CliqueEffort,
  nodeCliques: { tabuSteps: 0, maxCliques: 5000 } as CliqueEffort,
  nodePolicy: { nodesPerAnchor: 0, maxCliques: 5000 },
  /** The most rows that a node adds to its LP at a time. */
  rowsARound: 2000,
  /** A branch node takes at most so many numbers of the others' cuts for one task. Many workers find more than any could use. */
  sharedWords: 2 ** 26,
  /** The share of the tree's time that its separators may take. */
  separationShare: 0.1,
  /** Whether the tree's first LP starts from the rows that dual ascent finds tight. A small LP finds its own at once. */
  warmsUp: true,
  /** CLIQUE-INTER leaves its root after this many rounds in a row that gain nothing. */
  idleThetaRounds: 8,
};

/** The values that differ between a large sparse core and a small dense one. */
export type Profile = Readonly<typeof SPARSE>;

const DENSE: Profile = {
  forecasts: false,
  fallsApart: false,
  repairs: false,
  searchRows: 20_000,
  searchRowsARemoval: 0,
  mostSearchRows: 20_000,
  searchNodes: 100,
  cutsACandidate: 1,
  cutsAThetaPolicy: 200,
  rootCliques: { tabuSteps: 20_000, maxCliques: 200 },
  nodeCliques: { tabuSteps: 1500, maxCliques: 60 },
  // The exact search can take far longer than a task. The separators share it, and would have to repeat it anyway.
  nodePolicy: { nodesPerAnchor: 100, maxCliques: 1 },
  rowsARound: 100,
  sharedWords: 50_000,
  separationShare: 0.3,
  warmsUp: false,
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
    /** Near the time limit the budgets share what is left, but a shorter turn than this would achieve nothing. */
    shortestTurn: 0.2,
  },

  /** The coordinator's pool holds so many numbers. Every checkpoint holds it all, so a small graph gets little. */
  poolWords: { least: 2 ** 20, perEdge: 4, mostForEdges: 3 * 2 ** 20, perVertex: 4, most: 2 ** 26 },

  ordering: {
    /** From this many vertices on, they are not kept sorted by degree within a shell. That would miss the cache too often. */
    shellsFrom: 2 ** 18,
  },

  /** How a large graph is split into zones. Weights are in edges. A prepared file keeps the zones that it was made with. */
  zoning: {
    vertexWeight: 4,
    /** A lighter graph is solved whole. */
    leastTotal: 5e6,
    /** So is one that fits a kernel, if more than this share of the cliques from so many anchors cross between zones. */
    mostCrossing: 0.6,
    sampledAnchors: 20_000,
    /** Or if one zone has more than this share of its weight, since one worker would be left with it. */
    mostInOne: 0.5,
    /** Light communities share a zone of about this weight. */
    zoneWeight: 5e5,
    /** Communities that share vertices are merged up to this weight, or this share of the graph's. */
    mergedWeight: 3e6,
    mergedShare: 1 / 256,
    /** A community that reaches this weight takes no more vertices, whatever that cuts. */
    heaviest: 3e7,
    /** A community below this weight merges at once with one that it overlaps. */
    light: 5e3,
    /** In the end, one below this weight merges with its neighbours. */
    attached: 2e4,
    /** A vertex joins a community that holds this share of all its neighbours. */
    leastShare: 0.3,
    /** It also joins one that holds such a majority of its inner neighbours, if those are so many and this share of them all. */
    hubMajority: 2 / 3,
    leastVotes: 6,
    hubShare: 0.1,
    /** A small clique places the vertices that no large one has. */
    smallClique: 6,
    largeClique: 10,
    /** A vertex that joins none looks for a clique through so many of its edges. */
    tries: 2,
    /** A vertex is looked at again when its later neighbours in other communities lead by this many. At most 8. */
    doubts: 7,
    /** So many ties between communities are noted. They come from the deepest cores, and tell enough. */
    mostTies: 2 ** 23,
  },

  /** The work on each zone. */
  zones: {
    /** A zone is cut into several windows if one would have more edges than this. */
    mostWindowEdges: 6e7,
    /** A window for trimming takes doubtful vertices until they have this many neighbours. */
    trimmedNeighbours: 3e5,
    /** Cliques are first packed in the core that has so many vertices for each that the budget pays for, or the second. */
    packedARemoval: 48,
    leastPacked: 2 ** 16,
    /** Later zones are packed down to this share of the level that the earlier ones foretell. */
    packedBelow: 0.7,
    /** Before any zone is solved, the forecast counts as much as this share of the zones would. */
    forecastWeight: 0.1,
    /** Each pass over the zones at one level takes so many times the effort of the last, up to the most. */
    effortGrowth: 4,
    mostEffort: 64,
    /** After so many passes at one level, a core that fits a kernel is solved whole. */
    passes: 2,
    /** So is a core with fewer edges than this, and than this share of the graph's, from the start. */
    smallCore: { edges: 3e6, share: 0.25 },
    /** A zone sends all its cliques if this share of its policy is guests. */
    tiedFrom: 0.01,
    /** Zones count as tied if their policies cost this much more than their bounds, and then as costing so many times those. */
    tiedGap: 0.06,
    tiedMarkup: 1.12,
    /** Tied zones get so many joint rounds after a pass, in which the master works with this effort. */
    jointRounds: 12,
    jointEffort: 4,
    /** A task takes about so long for each edge and unit of effort. This only tells when it is late. */
    secondsAnEdge: 1e-6,
    /** For each unit of effort: the rounds of local search, and the moves without a gain that end one. */
    rounds: 18,
    moves: 100,
    /** The LP is solved after each of the first rounds, and guides the search this strongly. */
    guidedRounds: 6,
    guidance: 0.3,
    /** With more than the least effort, the LP looks for cuts of its own once in so many rounds. */
    separatedEvery: 6,
    /** The most steps of dual ascent in a round. It stops sooner once its bound is this near to its estimate. */
    ascentSteps: 10,
    settledGap: 0.01,
  },

  confirmation: {
    /** A candidate this far below the upper bound, which nobody has searched in full, is first confirmed halfway. */
    halfwayFrom: 4,
    /** An anchor's search is shared out after so many nodes. A shorter one ends sooner than its parts could be sent. */
    splitFromNodes: 100_000,
  },

  /** The rule of thumb of `explain`. It is exact if walking the graph from every vertex comes to no more than so many edges. */
  betweenness: { edgesWalked: 1e8, leastSources: 16 },

  cliqueNumber: {
    /** From this many edges the search starts from a greedy clique, so that no node needs more of the graph than its core. */
    greedyFrom: 2 ** 21,
    greedyAnchors: 64,
  },

  packing: {
    /** Each pass takes the cliques above this share of the last pass's level. */
    descent: 0.75,
    /** After so many anchors a pass learns that ℓmin has risen, and then leaves the cliques that are no larger. */
    anchorsAtOnce: 512,
  },

  localSearch: {
    /** Of the workers that could do other things, one in this many runs the local search. */
    workersEach: 4,
    /** Its weight among the steps, which is 1 while it gains, falls to this while it does not. */
    leastShare: 0.08,
    /** After so many seconds without a better policy, the root no longer waits for its cuts. */
    overdueSeconds: 3,
    /** On networks, disjoint cliques account for about this share of what a level costs. */
    forecastShare: 0.7,
    /** A search from the forecast may go so many seconds without a policy, or so many for each edge. Then it takes a greedy one. */
    patience: 0.5,
    patiencePerEdge: 0.25e-6,
    /** The search of what a greedy policy leaves gives up on an anchor after so many nodes. */
    greedyNodes: 100,
    /** On networks a level's cost grows about as this power of its inverse. That says how many levels to skip. */
    costExponent: 3.5,
    /** A skip keeps at least this share of the level. */
    longestSkip: 0.7,
    /** It also drops at least this share, which only matters where levels are many. */
    shortestSkip: 0.002,
    /** The first retreat from a level that is too low raises it by this share, and each further one by twice as much. */
    firstRetreat: 0.04,
    /** Moves without a gain before a policy counts as cheap, and some for each variable that it removes. */
    cheapeningMoves: 100,
    cheapeningMovesARemoval: 0.25,
    /** Moves in a round to fit the known cliques into the budget, beside one for each variable removed. */
    moves: 2000,
    /** How strongly the LP's point guides it. Much more would hold it in one local optimum. */
    guidance: 0.15,
    /** The tabu search of a round, on a dense graph. */
    tabuSteps: 5000,
    tabuCliques: 20,
  },

  cliqueCuts: {
    /** A fractional point must violate a row by this much for it to be worth a cut. */
    margin: 0.04,
    /** Its search gives up on an anchor after so many nodes. */
    nodesPerAnchor: 40,
  },

  /** Edges and weights, where the parts of a clique give rows too, and an edge row is as long as the clique has pairs. */
  parts: {
    /** A search ends once the rows of its cliques have so many entries. */
    entriesASweep: 2 ** 21,
    /** A worker's pool takes so many entries at a time, and is cut back to about the second number. */
    entriesAtOnce: 2 ** 24,
    entriesKept: 2 ** 25,
    /** A search for rows that a point nearly meets brings the parts that have less slack than this. */
    slack: 0.3,
    /** With weights, open levels are bisected until they span less than this share of the highest. */
    resolution: 0.002,
    /** A move of the local search on edges tries so many vertices of a clique, and weighs their edges by so many violated cliques. */
    triedVertices: 6,
    weighedCliques: 100,
  },

  master: {
    /** The rows that it keeps, beside one for each variable. */
    poolRows: 500_000,
    mostPoolRows: 2_000_000,
    /** The most steps of dual ascent on one set of rows. */
    ascentSteps: 40,
    /** It stops sooner once a step adds this share to its rows at most, and its bound is this near to its estimate. */
    settledRows: 0.1,
    settledGap: 0.002,
  },

  highs: {
    /** A row that has been slack in so many solves in a row may be deleted, once this share of the rows have. */
    slackAge: 4,
    slackShare: 0.25,
  },

  root: {
    /** While the local search brings the cuts, the root is solved again whenever the pool has grown by this factor. */
    poolGrowth: 1.25,
    /** A round takes this many cuts, and some more for each variable in the point. */
    cutsARound: 5000,
    cutsAVariable: 4,
    /** A level is given up when so many rounds close less than this share of the gap to the budget. */
    tailingRounds: 3,
    tailingShare: 0.1,
  },

  tree: {
    subtreesATask: 32,
    /** With fewer open subtrees than this for each worker, tasks come back soon to share theirs. */
    subtreesAWorker: 2,
    /** With more than this for each, the deepest go first, which stops their number from growing. */
    frontierAWorker: 32,
    /** With so many tasks and checks under way for each worker, the checkers must catch up first. */
    jobsAWorker: 3,
    /** With fewer nodes a second than this, a tree leaves more time to the cuts, down to this weight. */
    hopefulNodes: 50,
    leastShare: 0.15,
    /** The rows that a branch node keeps, beside those that its LP needs. */
    poolRows: 10_000,
    /** The ascent before the first LP has settled only when a step adds this share to its rows at most. */
    warmRows: 0.02,
    /** A node stops cutting when a round closes less than this share of its gap to the budget. */
    tailingShare: 0.15,
    /** Fixing takes as much room in the proof as a leaf, so it must fix this many variables. */
    leastFixings: 12,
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
    /** Each of a region's trees aims this many mean costs above the last. */
    stride: 0.5,
    /** A multiplier below this share of the least cost joins nothing. */
    noise: 1e-3,
    /** A value this near to 0 or 1 counts as whole. */
    nearlyWhole: 0.02,
    /** Rows with more slack than this seldom bind in any tree. */
    mostSlack: 1,
  },

  roundingCuts: {
    /** Steps of dual ascent after each round of separation. */
    stepsARound: 15,
    /** A cut's coefficients may add up to this, and to some more for each unit of the level. */
    longest: 50,
    longestPerLevel: 4,
    /** The slower kinds join in when so many rounds gain less than this many mean costs each, and too little to reach the budget in so many more. */
    paceRounds: 3,
    slowBelow: 0.15,
    hopefulRounds: 40,
    /** A variable is loose if its value is further than this from 0 and from 1. */
    nearlyWhole: 0.02,
    /** When the rows have so many entries, this share of them is kept. */
    mostEntries: 2 ** 23,
    keptShare: 0.25,
    /** While cuts are being found, the tree waits if the bound is more than so many mean costs short of the budget. */
    treeReach: 6,
    /** The work keeps its full weight while those rounds would close the gap. Otherwise that falls as far as this. */
    leastShare: 0.3,
    /** The work ends when the later half of at least so many rounds has gained this many mean costs at most. */
    leastRounds: 12,
    leastGain: 0.01,
  },

  /** Rounding cuts with other divisors than 2. */
  modularCuts: {
    /** Primes. The clusters of a round take them in turn. */
    divisors: [3, 5],
    clusters: 60,
    /** A cluster has between so many loose variables, and takes so many rows for each, of those with little slack. */
    leastLoose: 8,
    mostLoose: 48,
    rowsAVariable: 4,
    mostSlack: 0.15,
    mostRows: 20_000,
    /** Counts as slack for each entry of a row, since shorter cuts raise the bound further. */
    lengthWaste: 0.002,
    /** Up to this much is added to each slack before the rows are sorted, so that each basis is another. */
    blur: 0.1,
    /** The best so many sums of a cluster are tried. A cut must be violated by the margin, and have at most so many entries. */
    sumsTried: 6,
    margin: 0.03,
    longest: 150,
  },

  rankCuts: {
    /** A subgraph has between so many loose variables. */
    leastLoose: 40,
    mostLoose: 140,
    /** The weight of a variable of the mean cost that no row outside the subgraph draws on, and the most for any. */
    unit: 16,
    heaviest: 256,
    /** In such costs: what a cut must be violated by, and how much more each further tree tries to show. */
    margin: 0.1,
    stride: 0.25,
    /** Every piece that uses a cut repeats its proof, so that may have only so many nodes. */
    mostNodes: 400,
    /** Subgraphs in a round. */
    tries: 8,
  },

  /** The pool keeps so many leaves with rounding cuts and rank cuts. Making and taking one is slow, so a worker sends one only so often. */
  cutPool: { leavesALevel: 3, leaves: 12, secondsALeaf: 0.9 },

  /** The cliques that rounding cuts are made from. One with more slack seldom helps, and the point moves little in a round. */
  nearCliques: { slack: 0.9, everyRounds: 6, nodesPerAnchor: 2000, maxCliques: 20_000, nodesASample: 200 },

  cliqueInter: {
    /** A round at the root gains if the objective rises by this share of the budget, or the pool grows by this factor. */
    leastGain: 0.01,
    poolGrowth: 1.5,
    /** After a round that did not, each value gets up to this much added before rounding, so that other cuts turn up. */
    noise: 0.5,
    /** The rows that its master keeps, beside one for each vertex. */
    poolRows: 100_000,
    /** θ weighs as much as this many mean vertices, for each unit of the budget. The cost only breaks ties. */
    thetaWeight: 100,
    /** A round adds so many rows, or this share of those that the model has, if they are violated by this much. */
    rowsARound: 30,
    rowGrowth: 0.5,
    margin: 0.01,
    leastFixings: 4,
    /** Whole solutions are rare high in the tree, and their cuts keep it small. So a point is rounded this often. */
    branchingsARounding: 5,
    /** The greedy rule that searches once for each vertex that it takes is for budgets of up to so many vertices. */
    mostSearches: 100,
    /** Its sample has cliques less than `depth` below the largest, and each size counts `weight` times the next. */
    sample: { depth: 2, weight: 3, tabuSteps: 10_000, cliques: 200, kept: 1000 },
  },

  kernel: {
    // The exact search

    /** The anchors' matrices are kept until they take this many 64-bit words. */
    cachedMatrixWords: 2 ** 27,
    /** With fewer rows, a square of 64 by 64 is mirrored sooner bit by bit than as a whole. */
    leastRowsToTranspose: 20,
    /** From this anchor on, the neighbours' lists are read ahead. Those of fewer vertices stay in the cache. */
    firstColdAnchor: 2 ** 14,
    /** With fewer colour classes a vertex seldom fits a second one, and looking does not pay. */
    leastClassesToRecolour: 25,
    /** Testing whether a vertex extends a clique takes as long as reading this many neighbours. */
    neighboursPerTest: 32,
    /** At a fractional point, a later clique replaces the best one only if it is this much heavier. */
    worthwhileWeight: 0.05,

    // The quick searches

    /** No larger core counts as dense, since each step of the tabu search visits all of it. */
    denseCoreLimit: 4096,
    /** A core is dense if it has this share of all possible edges. */
    denseFrom: 0.3,
    /** Steps of the tabu search in a quick look for the largest clique. */
    quickTabuSteps: 2000,
    /** Steps of the tabu search that starts a search for the clique number. */
    warmTabuSteps: 5000,
    /** Anchors whose greedy cliques start a search for the clique number. */
    warmGreedyAnchors: 256,
    /** A dropped vertex rests for this many steps, or up to twice as many. */
    tabuTenure: 5,
    /** Steps between two kicks, beside those for each member of the clique. */
    tabuPatience: 20,
    /** Steps between two kicks for each member. A start from a known clique gets twice as many. */
    tabuPatiencePerMember: 2,
    /** Starts from a known clique, on average, for each random kick. */
    tabuSeedsPerKick: 2,

    // The local search

    /** A move raises the weights of at most this many violated cliques. */
    raisedAtOnce: 1024,
    /** A move looks at this many removed vertices at most, for the one to give back. */
    scannedRemovals: 1024,

    // Dual ascent

    /** Proximal steps in one advance. */
    ascentRounds: 6,
    /** Passes over the active rows in one proximal step. */
    ascentPasses: 3,
    /** A longer stride moves the point faster and the multipliers slower. */
    ascentStride: 0.5,
    /** A row becomes active when it is violated by more than this. */
    ascentMargin: 0.02,
    /** An advance may activate this many rows, or as many as are active. */
    ascentLeastActivated: 500,
    /** A row is dropped after this many advances without a multiplier. */
    ascentIdleLimit: 3,

    // The dense tableau

    /** With at most so many variables, a point's violated rows are sought in a matrix of bits first. */
    sieveVariables: 512,
    /** An LP with more columns is too large for the tableau. */
    tableauColumns: 1200,
    /** Lines for violated rows, beside one for each variable. */
    tableauSpareLines: 128,
    /** Violated rows that get a line at a time, in a small tableau. */
    tableauLinesAdded: 24,
    /** Rows of recent bases that are searched for violated ones, beside two for each column. */
    tableauHotRows: 1000,
    /** New lines are fetched once the best one left has this share of the first one's steepness. */
    tableauStale: 0.15,
    /** The 32-bit words that copies may take. Deeper nodes start from an ancestor's copy. */
    tableauCopyWords: 2 ** 25,
    /** A solve that takes this many pivots is going round in circles. */
    tableauMostPivots: 100_000,

    // Zero-half cuts

    /** A cut must be violated by this much. */
    zeroHalfViolation: 0.03,
    /** A variable that is nearer to whole than this just adds to the waste of its rows. */
    zeroHalfWhole: 0.01,
    /** A row takes part if its slack, and its waste outside the neighbourhood, are below this. */
    zeroHalfMostWaste: 0.9,
    /** Counts as waste for each variable of a row, since shorter cuts raise the bound further. */
    zeroHalfLengthWaste: 0.004,
    /** A sum that seems to waste less is tried. Variables outside the neighbourhood may cancel. */
    zeroHalfWorthTrying: 1.2,
    /** Sums that are tried for each basis. */
    zeroHalfSumsTried: 12,
    /** Bases for each neighbourhood. */
    zeroHalfBases: 2,
    /** The least number of variables that a neighbourhood aims at. */
    zeroHalfLeastNear: 40,
    /** A neighbourhood grows through a longer row only now and then. */
    zeroHalfShortRow: 4,
    /** Neighbourhoods searched at one point, for each variable that is not whole. */
    zeroHalfNeighbourhoods: 0.5,
    /** Neighbourhoods searched at one point, at least. */
    zeroHalfLeastNeighbourhoods: 16,
  },
};

export type Parameters = Readonly<typeof PARAMETERS>;

/** The profile for the core that holds the cliques above a level. */
export function profileOf(
  {
    parameters,
    problem,
  }: {
    readonly parameters: Parameters;
    readonly problem: { readonly graph: OrderedGraph; sizeAt(level: number): number };
  },
  level: number,
): Profile {
  return isDense(problem.graph, problem.sizeAt(level), parameters.kernel) ? parameters.dense : parameters.sparse;
}
