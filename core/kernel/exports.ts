/** The address of a list in the kernel's memory. */
export type ListAddress = number;

interface Global<Value = number> {
  readonly value: Value;
}

/** What assembly/index.ts exports. Each name is described where it is defined. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  initialise(vertices: number, edges: number, degeneracy: number): void;
  seedRandom(seed: number): void;
  listItems(list: ListAddress): number;
  listLength(list: ListAddress): number;
  resizeList(list: ListAddress, length: number): void;

  readonly offsets: Global;
  readonly neighbours: Global;
  readonly innerDegree: Global;
  readonly cost: Global;
  readonly presence: Global;
  setLoaded(count: number): void;

  readonly built: Global;
  buildMatrix(root: number, need: number): number;

  readonly found: Global<ListAddress>;
  readonly nodes: Global<bigint>;
  readonly unsettled: Global;
  readonly sweepLevel: Global;
  readonly parts: Global<ListAddress>;
  readonly partPlaces: Global<ListAddress>;
  clearFound(): void;
  configureParts(root: number, fixed: number, splitNodes: number): void;
  expectManyLevels(expected: boolean): void;
  prepareRoots(first: number, end: number): number;
  notePolicy(): void;
  setMaximal(extend: boolean): void;
  configureSweep(nodesPerRoot: number, maxCliques: number, minViolation: number, repairBudget: number): void;
  sweep(goal: number, level: number, first: number, stride: number, end: number): number;
  listCliquesOf(root: number, level: number, least: number, nodeLimit: number): void;
  giveBack(v: number, level: number): number;
  greedyLargest(level: number, end: number, enough: number): number;
  greedyDisjoint(level: number, first: number, end: number): void;
  tabuSearch(end: number, floor: number, steps: number, limit: number, rising: boolean): void;

  readonly greedyPolicy: Global<ListAddress>;
  spendGreedily(rule: number, size: number, budget: number): void;

  readonly policy: Global<ListAddress>;
  readonly appeal: Global;
  readonly coverCost: Global;
  refreshRates(): void;
  coverSize(): number;
  coverViolations(): number;
  coverTakeFound(): void;
  resetCover(level: number, rowLimit: number): void;
  publishCover(): void;
  seedFromCover(): void;
  trimCover(): void;
  completeCover(): number;
  improveCover(goal: number, patience: number): void;
  satisfyWithin(limit: number, moves: number): number;

  readonly picked: Global<ListAddress>;
  poolSize(): number;
  poolMembers(): ListAddress;
  poolBounds(): ListAddress;
  poolTakeFound(): void;
  touchInPool(row: number): void;
  evictFromPool(limit: number): void;
  findViolated(first: number, level: number, margin: number, limit: number): void;

  readonly dualRows: Global<ListAddress>;
  readonly dualValues: Global<ListAddress>;
  readonly pointVertices: Global<ListAddress>;
  readonly pointValues: Global<ListAddress>;
  readonly pointNorms: Global<ListAddress>;
  readonly pivots: Global;
  resetSimplex(level: number, meanCost: number): void;
  heat(row: number): void;
  decide(decision: number): void;
  saveTableau(): number;
  rewindTableau(depth: number): number;
  runSimplex(cutoff: number, mostPivots: number): number;
  simplexBound(): number;
  readSimplex(): void;
  publishSimplex(): void;
  probe(decision: number, cutoff: number, mostPivots: number): number;

  readonly active: Global<ListAddress>;
  readonly multipliers: Global<ListAddress>;
  readonly scale: Global;
  readonly pointCost: Global;
  readonly shortfall: Global;
  resetAscent(meanCost: number): void;
  setAscentLevel(level: number): void;
  activatePicked(): number;
  ascend(rounds: number, passes: number, stride: number, cutoff: number): number;

  readonly derivations: Global<ListAddress>;
  takeResidues(level: number): number;
  findHalves(level: number, neighbourhoods: number): number;
}
