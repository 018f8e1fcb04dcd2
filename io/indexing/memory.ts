import { totalmem } from "node:os";
import { grouped } from "../../core/wording.js";
import { GraphFault } from "../formats/input/faults.js";
import { type Allowance, addressSpace, dataSpace } from "../process-limits.js";

/** Smaller needs are not worth asking the system about. */
const NEGLIGIBLE_BYTES = 64 * 2 ** 20;
/** For the runtime, its heap and the buffers of the input. */
const RESERVED_BYTES = 128 * 2 ** 20;
/** The share of a graph's need that is not allocated until the graph is built. */
const SHARE_TO_COME = 0.6;

/** The limit, in bytes, that a graph with this need would pass. */
function limitPassed(bytes: number): number | undefined {
  // Outside a container, Node gives 0, nothing, or 2^64 for its share.
  const physical = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  if (bytes + RESERVED_BYTES > physical) return physical;
  const isPassed = ({ limit, used }: Allowance): boolean => used + SHARE_TO_COME * bytes + RESERVED_BYTES > limit;
  return [dataSpace(), addressSpace()].find(isPassed)?.limit;
}

export function fitsMemory(bytes: number): boolean {
  return bytes < NEGLIGIBLE_BYTES || limitPassed(bytes) === undefined;
}

/** Refuses a graph that will need these bytes, where the system would end the process without a word. */
export function checkMemory(bytes: number): void {
  const limit = bytes < NEGLIGIBLE_BYTES ? undefined : limitPassed(bytes);
  if (limit === undefined) return;
  const size = grouped(Math.round(limit / 2 ** 20));
  throw new GraphFault(`the graph needs more than the ${size} MiB of memory that this process may use.`);
}
