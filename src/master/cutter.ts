import type { Kernel } from "../kernel/kernel.js";
import type { RowPool } from "../kernel/row-pool.js";
import { isDense, sweep, tabuSearch } from "../kernel/search.js";

const MARGIN = 0.05;
const DENSE = { rows: Number(process.env.CR ?? 30), tabuSteps: Number(process.env.TS ?? 1500), cliques: 60 };
const SPARSE = { rows: 2000, nodesPerRoot: 40, cliques: 5000 };

/** Separation inside the tree, at the kernel's point: the pool first, then a quick search, then an exact one. */
export class Cutter {
  private readonly dense: boolean;

  constructor(
    private readonly kernel: Kernel,
    private readonly pool: RowPool,
    private readonly level: number,
  ) {
    this.dense = isDense(kernel.graph, level);
  }

  /** Rows that a fractional point violates. There may be others. */
  cutPoint(): number[] {
    const { kernel, level } = this;
    const limit = this.dense ? DENSE.rows : SPARSE.rows;
    const known = this.pool.violated(level, MARGIN, limit);
    if (known.length > 0) return known;
    const first = this.pool.size;
    const { nodesPerRoot, cliques: maxCliques } = SPARSE;
    this.pool.add(
      this.dense
        ? tabuSearch(kernel, { level, margin: MARGIN, steps: DENSE.tabuSteps, maxCliques: DENSE.cliques })
        : sweep(kernel, { goal: "fractional", level, margin: MARGIN, nodesPerRoot, maxCliques }).cliques,
    );
    return this.pool.violated(level, MARGIN, limit, first);
  }

  /** Rows that a policy violates: none only if it reaches the level, and undefined if the search was stopped. */
  cutPolicy(policy: readonly number[]): number[] | undefined {
    const { kernel, level } = this;
    kernel.setPolicy(policy);
    const quick = this.cutPoint();
    if (quick.length > 0) return quick;
    const found = sweep(kernel, { goal: "integer", level, maxCliques: this.dense ? 1 : SPARSE.cliques });
    if (found.cliques.length === 0) return found.finished ? [] : undefined;
    this.pool.add(found.cliques);
    return this.pool.violated(level, MARGIN, SPARSE.rows);
  }
}
