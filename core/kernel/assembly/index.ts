import { allocateAscent } from "./ascent";
import { allocateCover } from "./cover";
import { allocateFound } from "./found";
import { allocateGraph } from "./graph";
import { allocateGreedy } from "./greedy";
import { allocateSearch } from "./imcq";
import { allocateMatrix } from "./matrix";
import { expectEdges, List } from "./memory";
import { allocateNeighbourhoods } from "./neighbourhood";
import { allocateRoots } from "./root";
import { allocateSubproblem } from "./subproblem";
import { allocateWeighted } from "./weighted";

export { nodes } from "./allowance";
export {
  activatePicked,
  active,
  ascend,
  multipliers,
  pointCost,
  resetAscent,
  scale,
  setAscentLevel,
  shortfall,
} from "./ascent";
export { greedyPolicy, spendGreedily } from "./battery";
export {
  completeCover,
  coverSize,
  coverTakeFound,
  coverViolations,
  improveCover,
  publishCover,
  resetCover,
  satisfyWithin,
  seedFromCover,
  trimCover,
} from "./cover";
export { clearFound, found } from "./found";
export { cost, innerDegree, neighbours, offsets, presence, setLoaded } from "./graph";
export { greedyDisjoint, greedyLargest } from "./greedy";
export { derivations } from "./halves";
export { listCliquesOf } from "./listing";
export { buildMatrix, built } from "./matrix";
export { expectManyLevels, prepareRoots } from "./neighbourhood";
export { findHalves } from "./odd-sums";
export { takeResidues } from "./parity";
export { parts } from "./parts";
export {
  evictFromPool,
  findViolated,
  picked,
  poolBounds,
  poolMembers,
  poolSize,
  poolTakeFound,
  touchInPool,
} from "./pool";
export { seedRandom } from "./random";
export { notePolicy, setMaximal } from "./root";
export { appeal, coverCost, policy, refreshRates } from "./scores";
export {
  dualRows,
  dualValues,
  heat,
  pivots,
  pointNorms,
  pointValues,
  pointVertices,
  probe,
  publishSimplex,
  readSimplex,
  resetSimplex,
  runSimplex,
  simplexBound,
} from "./simplex";
export { decide, rewindTableau, saveTableau } from "./snapshots";
export { configureParts, configureSweep, giveBack, partPlaces, sweep, sweepLevel, unsettled } from "./sweep";
export { tabuSearch } from "./tabu";

/** Call once. An instance serves one graph. */
export function initialise(vertices: i32, edges: i32, degeneracy: i32): void {
  expectEdges(edges);
  allocateGraph(vertices, edges, degeneracy);
  allocateFound();
  allocateMatrix();
  allocateNeighbourhoods();
  allocateSearch();
  allocateSubproblem();
  allocateWeighted();
  allocateRoots();
  allocateGreedy();
  allocateCover();
  allocateAscent();
}

export function listItems(list: List): usize {
  return list.items.at(0);
}

export function listLength(list: List): i32 {
  return list.length;
}

export function resizeList(list: List, length: i32): void {
  list.reserve(length);
  list.length = length;
}
