import type { Control } from "../kernel/kernel.js";
import { isDense } from "../kernel/search.js";
import type { Meter } from "../meter.js";
import type { TreeMemory } from "./tree-memory.js";

const MARGIN = 0.05;
/** Searches that bring fewer cuts than `RICH_YIELD` may take this share of the tree's time. */
const SEARCH_SHARE = { dense: 0.3, sparse: 0.1 };
const RICH_YIELD = 30;
const DENSE = { rows: 30, tabuSteps: 1500, cliques: 60 };
const SPARSE = { rows: 2000, nodesPerAnchor: 40, cliques: 5000 };
/**
 * A dense graph's exact search can take far longer than a task. It is left to the separators, which share it
 * and would have to repeat it anyway.
 */
const POLICY = {
  dense: { maxCliques: 1, nodesPerAnchor: 100 },
  sparse: { maxCliques: SPARSE.cliques },
  tabuSteps: 40_000,
};

/** No clique above the level was found: by a complete search, or by short ones. */
export type Unrefuted = "searched" | "plausible";

/** Separation inside the tree, at the tree's point: the pool first, then a quick search, then an exact one. */
export class Cutter {
  private readonly dense: boolean;
  /** Seconds spent on searches, less those that brought many cuts. */
  private searching = 0;

  constructor(
    private readonly memory: TreeMemory,
    private readonly level: number,
    private readonly meter: Meter,
    /** The seconds that the tree has worked. */
    private readonly working: () => number,
  ) {
    this.dense = isDense(memory.kernel.graph, level);
  }

  /** Rows that a fractional point violates. There may be others. */
  cutPoint(control: Control): number[] {
    const { level } = this;
    const { kernel, pool, point } = this.memory;
    const limit = this.dense ? DENSE.rows : SPARSE.rows;
    const known = pool.violated(point, MARGIN, limit);
    if (known.length > 0) return known;
    if (this.searching > SEARCH_SHARE[this.dense ? "dense" : "sparse"] * this.working()) return [];
    const started = this.meter.seconds;
    const first = pool.size;
    const { nodesPerAnchor, cliques: maxCliques } = SPARSE;
    pool.addCliques(
      this.dense
        ? kernel.search.tabu(
            point,
            { level, margin: MARGIN, steps: DENSE.tabuSteps, maxCliques: DENSE.cliques },
            control,
          )
        : kernel.search.sweep(
            point,
            { goal: "fractional", level, margin: MARGIN, nodesPerAnchor, maxCliques, oneLevel: true },
            control,
          ).cliques,
    );
    const found = pool.violated(point, MARGIN, limit, first);
    this.searching += (this.meter.seconds - started) * (1 - Math.min(1, found.length / RICH_YIELD));
    return found;
  }

  /** Rows that a policy violates, or else how far it was searched. Undefined if the search was stopped. */
  cutPolicy(policy: readonly number[], control: Control): number[] | Unrefuted | undefined {
    const { level } = this;
    const { kernel, pool, point } = this.memory;
    point.setPolicy(policy);
    const quick = this.cutPoint(control);
    if (quick.length > 0) return quick;
    const found = kernel.search.sweep(
      point,
      { goal: "integer", level, ...(this.dense ? POLICY.dense : POLICY.sparse), oneLevel: true },
      control,
    );
    let { cliques } = found;
    if (cliques.length === 0) {
      if (!found.finished) return undefined;
      if (found.clear) return "searched";
      cliques = kernel.search.tabu(point, { level, steps: POLICY.tabuSteps, maxCliques: 1 }, control);
      if (cliques.length === 0) return "plausible";
    }
    pool.addCliques(cliques);
    return pool.violated(point, MARGIN, SPARSE.rows);
  }
}
