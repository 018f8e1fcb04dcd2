import type { Decisions } from "../certificate/decisions.js";
import type { Kernel } from "../kernel/kernel.js";
import type { RowPool } from "../kernel/row-pool.js";
import { type LpSolution, type Probe, type Relaxation, RelaxationFailed } from "./relaxation.js";

const [OPTIMAL, CUTOFF, INFEASIBLE, OUT_OF_PIVOTS] = [0, 1, 2, 3];
const PIVOTS_A_CALL = 500;
/** A solve that takes this many pivots is going round in circles. */
const MOST_PIVOTS = 100_000;
const PROBE_PIVOTS = 10;

/** The level LP in the kernel's dense tableau, which follows the tree's path. One for each kernel. */
export class DenseLp implements Relaxation {
  /** The decisions that the tableau obeys. */
  private obeyed: number[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly pool: RowPool,
    private readonly decisions: Decisions,
    private readonly level: number,
  ) {
    this.reset();
  }

  /** Throws `RelaxationFailed`. */
  solve(cutoff: number, shouldStop: () => boolean): LpSolution | undefined {
    const { kernel } = this;
    const { exports } = kernel;
    this.follow();
    let status = exports.runSimplex(cutoff, PIVOTS_A_CALL);
    for (let pivots = 0; status === OUT_OF_PIVOTS && pivots < MOST_PIVOTS; pivots += PIVOTS_A_CALL) {
      if (shouldStop()) return undefined;
      status = exports.runSimplex(cutoff, PIVOTS_A_CALL);
    }
    if (status === INFEASIBLE) return undefined;
    if (status !== OPTIMAL && status !== CUTOFF) throw new RelaxationFailed("it is too much for the dense tableau");
    exports.readSimplex();
    return {
      status: status === OPTIMAL ? "optimal" : "cutoff",
      objective: exports.simplexBound(),
      duals: {
        rows: kernel.list(exports.dualRows.value).slice(),
        values: kernel.floatList(exports.dualValues.value).slice(),
      },
      vertices: kernel.list(exports.pointVertices.value).slice(),
      values: kernel.floatList(exports.pointValues.value).slice(),
      norms: kernel.floatList(exports.pointNorms.value).slice(),
    };
  }

  addRows(rows: readonly number[]): number {
    for (const row of rows) this.kernel.exports.heat(row);
    return rows.length;
  }

  publish(): void {
    this.kernel.exports.publishSimplex();
  }

  beforeBranching(): Probe | undefined {
    const { exports } = this.kernel;
    this.follow();
    return exports.saveTableau() ? (decision, cutoff) => exports.probe(decision, cutoff, PROBE_PIVOTS) : undefined;
  }

  limitPool(spare: number): void {
    if (this.pool.size <= 2 * spare) return;
    this.pool.evict(spare, []);
    this.reset();
  }

  dispose(): void {}

  private reset(): void {
    this.kernel.exports.resetSimplex(this.level, this.kernel.meanCost());
    this.obeyed = [];
  }

  private follow(): void {
    const { exports } = this.kernel;
    const { obeyed } = this;
    const { trail } = this.decisions;
    let shared = 0;
    while (shared < obeyed.length && obeyed[shared] === trail[shared]) shared++;
    if (shared < obeyed.length) obeyed.length = exports.rewindTableau(shared);
    for (let i = obeyed.length; i < trail.length; i++) {
      exports.decide(trail[i]);
      obeyed.push(trail[i]);
    }
  }
}
