import { readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { grouped } from "../../core/wording.js";
import { GraphFault } from "../formats/input/faults.js";

/** Smaller needs are not worth asking the system about. */
const NEGLIGIBLE_BYTES = 64 * 2 ** 20;
/** For the runtime, its heap and the buffers of the input. */
const RESERVED_BYTES = 128 * 2 ** 20;
/** The share of a graph's need that is not allocated until the graph is built. */
const SHARE_TO_COME = 0.6;

/** Linux's `ulimit -d` and `ulimit -v`, and what counts against each. */
const RESOURCE_LIMITS = [
  [/^Max data size\s+(\d+)/m, /^VmData:\s+(\d+) kB/m],
  [/^Max address space\s+(\d+)/m, /^VmSize:\s+(\d+) kB/m],
];

function aboutProcess(file: string): string {
  try {
    return readFileSync(`/proc/self/${file}`, "latin1");
  } catch {
    return "";
  }
}

/** The limit, in bytes, that a graph with this need would pass. */
function limitPassed(bytes: number): number | undefined {
  // Outside a container, Node gives 0, nothing, or 2^64 for its share.
  const physical = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  if (bytes + RESERVED_BYTES > physical) return physical;
  const limits = aboutProcess("limits");
  for (const [stated, usage] of RESOURCE_LIMITS) {
    const limit = Number(stated.exec(limits)?.[1]);
    if (Number.isNaN(limit)) continue;
    const used = 1024 * Number(usage.exec(aboutProcess("status"))?.[1] ?? 0);
    if (used + SHARE_TO_COME * bytes + RESERVED_BYTES > limit) return limit;
  }
  return undefined;
}

/** Refuses a graph that will need these bytes, where the system would end the process without a word. */
export function checkMemory(bytes: number): void {
  const limit = bytes < NEGLIGIBLE_BYTES ? undefined : limitPassed(bytes);
  if (limit === undefined) return;
  const size = grouped(Math.round(limit / 2 ** 20));
  throw new GraphFault(`the graph needs more than the ${size} MiB of memory that this process may use.`);
}
