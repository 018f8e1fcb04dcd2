import { type CliqueList, listCliques } from "../graph/cliques.js";
import type { Kernel } from "./kernel.js";

/** Row r is `members[bounds[r]]` up to `members[bounds[r + 1]]`. */
export interface RowTable {
  readonly members: Uint32Array;
  readonly bounds: Uint32Array;
}

/** A master's copy of the pool, in kernel memory, where scanning it is fast. One for each kernel. */
export class RowPool {
  constructor(private readonly kernel: Kernel) {}

  get size(): number {
    return this.kernel.exports.poolSize();
  }

  /** Lasts until the next call into the kernel that may allocate. */
  table(): RowTable {
    const { exports } = this.kernel;
    return { members: this.kernel.list(exports.poolMembers()), bounds: this.kernel.list(exports.poolBounds()) };
  }

  cliques(): CliqueList {
    const { members, bounds } = this.table();
    return listCliques(Array.from({ length: this.size }, (_, row) => members.subarray(bounds[row], bounds[row + 1])));
  }

  add(cliques: CliqueList): void {
    this.kernel.setFound(cliques);
    this.kernel.exports.poolTakeFound();
  }

  /** Up to `limit` rows, from `first` on, that the kernel's point violates by more than `margin`; the worst first. */
  violated(level: number, margin: number, limit: number, first = 0): number[] {
    const { exports } = this.kernel;
    exports.findViolated(first, level, margin, limit);
    return Array.from(this.kernel.list(exports.picked.value));
  }

  /** A row with more kept vertices than the level, which alone can make an LP infeasible. It changes the kernel's point. */
  blocked(level: number, isKept: (v: number) => boolean): number | undefined {
    const presence = this.kernel.presence;
    for (let v = 0; v < presence.length; v++) presence[v] = Number(isKept(v));
    return this.violated(level, 0.5, 1)[0];
  }

  /** Keeps the rows `inUse` and about `limit` that were violated last. Returns each row's new number, or −1. */
  evict(limit: number, inUse: Iterable<number>): Int32Array {
    const { exports } = this.kernel;
    for (const row of inUse) exports.touchInPool(row);
    exports.evictFromPool(limit);
    return new Int32Array(this.kernel.list(exports.picked.value));
  }
}
