// The loops that every edge of a file passes through. They keep nothing: the caller lays out the memory.

export {
  countBands,
  countDigits,
  countSources,
  dealToBands,
  dropRepeats,
  isAscending,
  moveByDigit,
  moveBySource,
  toStarts,
} from "./arcs";
export { scanBareRows, stoppedAt } from "./bare-rows";
export { highestId, lookUpIds, lowerIds, markIds, rankMarked, zeros } from "./ids";
