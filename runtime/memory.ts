import { availableParallelism, freemem, totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { OutOfMemory } from "../core/errors.js";
import { grouped } from "../core/wording.js";
import { addressSpace } from "../io/process-limits.js";

const MEBIBYTE = 2 ** 20;
const CACHE_SHARE = 0.25;
/** The rest is for ending in good order: the result, the checkpoint and the certificate. */
const USABLE_SHARE = 0.9;
/** With less than this free on the machine, the system is about to end its largest process. */
const LEAST_FREE = { bytes: 256 * MEBIBYTE, ownShare: 0.125 };
const CHECK_MILLISECONDS = 100;

/** Under `ulimit -v`: the addresses that a thread needs, and the share of all addresses that can hold data. */
const ADDRESSES = { aThread: 2 ** 31, usableShare: 0.5 };

/** One for each core, unless a limit on addresses allows fewer. */
export function usableThreads(): number {
  return Math.min(availableParallelism(), Math.max(1, Math.round(addressSpace().limit / ADDRESSES.aThread)));
}

/** What a process may use: what its user allows, or else its container or its machine. */
export class MemoryLimit {
  private readonly bytes: number;

  constructor(private readonly mebibytes?: number) {
    // Outside a container, Node gives 0, nothing, or 2^64 for its share.
    this.bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity, (mebibytes ?? Infinity) * MEBIBYTE);
  }

  /** What the caches of each of so many holders may take. */
  cacheBytes(holders: number): number {
    return (CACHE_SHARE * Math.min(this.bytes, ADDRESSES.usableShare * addressSpace().limit)) / holders;
  }

  /** Calls back, again and again, while the process is so near the limit that the system might end it. Gives the way to stop. */
  watch(onShortage: (error: OutOfMemory) => void): () => void {
    const timer = setInterval(() => {
      const cause = this.shortage();
      if (cause) onShortage(new OutOfMemory(`Memory ran out: ${cause}.`));
    }, CHECK_MILLISECONDS).unref();
    return () => clearInterval(timer);
  }

  private shortage(): string | undefined {
    const used = process.memoryUsage.rss();
    const { used_heap_size: heap, heap_size_limit: heapLimit } = getHeapStatistics();
    const size = (bytes: number): string => `${grouped(Math.round(bytes / MEBIBYTE))} MiB`;
    const giver = this.mebibytes === undefined ? "its machine or container has" : "--memory allows";
    if (used > USABLE_SHARE * this.bytes)
      return `the process uses ${size(used)} of the ${size(this.bytes)} that ${giver}`;
    if (heap > USABLE_SHARE * heapLimit)
      return `Node's heap of ${size(heapLimit)} is full, and --max-old-space-size in NODE_OPTIONS enlarges it`;
    const isCrowded = used > LEAST_FREE.ownShare * this.bytes && freemem() < LEAST_FREE.bytes;
    return isCrowded ? `the process uses ${size(used)}, and the machine has next to none left` : undefined;
  }
}
