/** The numbers that change how fast the kernel works, and never what it may claim. */
export const KERNEL_TUNING = {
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
  /** Pivots for a look at one child of a node. */
  probePivots: 10,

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
};

export type KernelTuning = Readonly<typeof KERNEL_TUNING>;
