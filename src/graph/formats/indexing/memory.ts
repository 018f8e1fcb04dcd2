import { totalmem } from "node:os";
import { GraphFault } from "../input/faults.js";
import { grouped } from "../wording.js";

/** Smaller needs are not worth asking the system about. */
const NEGLIGIBLE_BYTES = 64 * 2 ** 20;
/** For the runtime, its heap and the buffers of the input. */
const RESERVED_BYTES = 128 * 2 ** 20;

/** The machine's memory or, in a container, its share. With no share set, Node gives 0, nothing, or 2^64. */
function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** Refuses a graph that will need these bytes, where the system would kill the process without a word. */
export function checkMemory(bytes: number): void {
  if (bytes < NEGLIGIBLE_BYTES || bytes + RESERVED_BYTES <= memoryLimit()) return;
  const limit = grouped(Math.round(memoryLimit() / 2 ** 20));
  throw new GraphFault(`the graph needs more than the ${limit} MiB of memory that this process may use.`);
}

/** Whether this is how the engine reports that the system refused it memory, as under `ulimit`. */
export function isOutOfMemory(error: unknown): boolean {
  return error instanceof Error && /allocation failed|failed to allocate/i.test(error.message);
}
